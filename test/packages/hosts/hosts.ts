import type { HostName } from '../../harness/host.js'
import { bundle } from './bundle.js'
import { compileToCommonJs } from './compile-to-commonjs.js'
import type { HostApp } from './host-app.js'

export interface Host {
  /** The folder of its app. Hosts that share one also share the plugin's restart cache. */
  folder: string
  /** Turns the app into what this host runs, and gives Node's arguments to start it. */
  prepare(app: HostApp): string[] | Promise<string[]>
}

const withTsx = (...preloads: string[]) => [
  '--import=tsx',
  ...preloads.map((name) => `--import=./test/proofs/${name}`),
  'main.ts',
]

/** Each has a file in proofs/, which runs after the tests and in their process, and shows that the host was in effect. */
export const hosts: Record<HostName, Host> = {
  plain: { folder: 'plain', prepare: () => withTsx() },

  /** Minified with all that it imports, and started from a manifest module. */
  bundle: { folder: 'bundle', prepare: bundle },

  /** Compiled by `tsc`, so that Node loads the CommonJS copies of Drizzle and TypeBox. */
  commonjs: { folder: 'commonjs', prepare: compileToCommonJs },

  /** The lowest Fastify and Drizzle that the peer ranges allow. */
  lowest: {
    folder: 'lowest',
    prepare(app) {
      app.replacePackage('fastify', 'lowest-fastify')
      app.replacePackage('drizzle-orm', 'lowest-drizzle-orm')
      return withTsx()
    },
  },

  /** The harness registers the plugin of one copy. The tests import all else from another. */
  'second-copy': {
    folder: 'second-copy',
    prepare(app) {
      app.installPackage('test/harness')
      return withTsx()
    },
  },

  /** The harness gives Fastify `http2: true`, and sends each request with Node's client. */
  http2: { folder: 'plain', prepare: () => withTsx('count-requests.ts') },

  otel: { folder: 'plain', prepare: () => withTsx('start-otel.ts') },

  sentry: { folder: 'plain', prepare: () => withTsx('start-sentry.ts') },
}
