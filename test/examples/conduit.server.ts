import t from 'tap'
import { call } from './call.js'
import { driveConduit } from './conduit/drive-conduit.js'
import { newSchema } from './new-schema.js'
import { startExample } from './start-example.js'

t.test('Conduit on PostgreSQL', async (t) => {
  const env = { ...(await newSchema(t)), TOKEN_SECRET: 'a secret that two servers share' }
  const [first, second] = await Promise.all([0, 1].map(() => startExample(t, 'start:conduit', env)))
  await driveConduit(t, first!.origin)

  const credentials = { email: 'kim@example.com', password: 'correct horse battery' }
  const [, { user }] = await call(first!, 'POST /users/login', { user: credentials })
  const answer = await call({ ...second!, scheme: 'Token' }, 'GET /user', undefined, user.token)
  t.hasStrict(answer, [200, { user: { username: 'kim' } }], 'a second server knows the user and the token')
})
