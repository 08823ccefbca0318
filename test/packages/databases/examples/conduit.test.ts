import t from 'tap'
import { call } from '../../../examples/call.js'
import { driveConduit } from '../../../examples/conduit/drive-conduit.js'
import { newSchema } from './new-schema.js'
import { newDatabaseFile, startExample } from '../../../examples/start-example.js'

t.test('Conduit on PostgreSQL', async (t) => {
  const env = { ...(await newSchema(t)), TOKEN_SECRET: 'a secret that two servers share' }
  // Were they to use these files, the two would know nothing of each other.
  const start = () => startExample(t, 'start:conduit', { ...env, DATABASE_FILE: newDatabaseFile() })
  const [first, second] = await Promise.all([start(), start()])
  await driveConduit(t, first.origin)

  const credentials = { email: 'kim@example.com', password: 'correct horse battery' }
  const [, { user }] = await call(first, 'POST /users/login', { user: credentials })
  const answer = await call({ ...second, scheme: 'Token' }, 'GET /user', undefined, user.token)
  t.hasStrict(answer, [200, { user: { username: 'kim' } }], 'a second server knows the user and the token')
})
