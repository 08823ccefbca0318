import { createRequire } from 'node:module'
import t from 'tap'
import { newApp } from '../harness/start-app.js'

const packageJson = createRequire(import.meta.url).resolve('fastify-phalcon-openapi/package.json')
const requireAsPackage = createRequire(packageJson)

/** `5.0.0` for `^5.0.0`. */
function lowestOf(peer: string): string {
  return /^(?:\^|>=)(\S+)/.exec(requireAsPackage(packageJson).peerDependencies[peer])![1]!
}

t.test('the tests have run on the lowest versions that the peer ranges allow', async (t) => {
  t.equal(newApp(t).version, lowestOf('fastify'))
  t.equal((await import('drizzle-orm/version')).npmVersion, lowestOf('drizzle-orm'))
  t.equal(
    requireAsPackage('drizzle-orm/version').npmVersion,
    lowestOf('drizzle-orm'),
    'and so has the package',
  )
})
