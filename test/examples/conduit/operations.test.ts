import t from 'tap'
import { call } from '../call.js'
import { assertCurrentClient } from '../assert-current-client.js'
import { newDatabaseFile, startExample } from '../start-example.js'
import { driveConduit } from './drive-conduit.js'

t.test('Conduit on SQLite', async (t) => {
  const { origin } = await startExample(t, 'start:conduit', {
    DATABASE_FILE: newDatabaseFile(),
    POSTGRES_URL: '',
  })
  const [, document] = await call({ origin }, 'GET /api/openapi.json')
  assertCurrentClient(t, 'conduit', document)
  await driveConduit(t, origin)
})
