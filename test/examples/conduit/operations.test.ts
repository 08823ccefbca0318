import t from 'tap'
import { newDatabaseFile, startExample } from '../start-example.js'
import { driveConduit } from './drive-conduit.js'

t.test('Conduit on SQLite', async (t) => {
  const { origin } = await startExample(t, 'start:conduit', {
    DATABASE_FILE: newDatabaseFile(),
    POSTGRES_URL: '',
  })
  await driveConduit(t, origin)
})
