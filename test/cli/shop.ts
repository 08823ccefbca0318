import { output, type Project } from './project.js'
import type { App } from './workbench.js'

/** The app that every toolchain runs. Its DTOs are only imported as types, and through a barrel file. */
export const shop = {
  'src/dto/address.ts': `
import { Pattern } from 'fastify-phalcon-openapi'

export class Address {
  @Pattern('/^[0-9]{5}$/') zip!: string
}
`,
  'src/dto/create-user.ts': `
import { Email, type int, Min, StringLength } from 'fastify-phalcon-openapi'
import type { Address } from './address.js'

/** A new customer. */
export class CreateUser {
  @StringLength({ min: 2 }) name!: string
  @Email() email!: string
  @Min(1) age!: int
  phone: string | null = null
  addresses: Address[] = []

  greet(): string {
    return 'Hello, ' + this.name
  }
}
`,
  'src/dto/index.ts': `
export * from './address.js'
export * from './create-user.js'
`,
  'src/controllers/user.ts': `
import { ApiController, type int } from 'fastify-phalcon-openapi'
import type { CreateUser } from '../dto/index.js'

export interface User {
  id: int
  name: string
}

export class UserController extends ApiController {
  /** List users. */
  listAction(page: int = 1): User[] {
    return [{ id: page, name: 'Ada' }]
  }

  createAction(body: CreateUser) {
    return this.json({ greeting: body.greet(), phone: body.phone }, 201)
  }
}
`,
  'src/app.ts': `
import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { UserController } from './controllers/user.js'

export default async function createApp() {
  const app = Fastify({ pluginTimeout: 120_000 })
  await app.register(phalconStyleOpenApi, { title: 'Shop', version: '1.0.0', controllers: [UserController] })
  return app
}
`,
  'src/main.ts': `
import createApp from './app.js'

async function main() {
  const app = await createApp()
  const post = async (payload: object) => {
    const answer = await app.inject({ method: 'POST', url: '/users', payload })
    return [answer.statusCode, answer.json()]
  }
  const pages = ['/docs', '/docs/static/swagger-ui-bundle.js', '/docs/static/swagger-initializer.js']
  const report = {
    good: await post({ name: 'Ada', email: 'ada@example.com', age: 36 }),
    bad: await post({ name: 'A', email: 'none', age: 1.5, addresses: [{ zip: 'x' }] }),
    docs: await Promise.all(pages.map(async (url) => (await app.inject(url)).statusCode)),
    document: (await app.inject('/api/openapi.json')).body,
  }
  console.log(JSON.stringify(report))
}

export const finished = main().catch((error) => {
  console.error(error.code + ' ' + error.message)
  process.exitCode = 1
})
`,
}

export const shopAnswers = {
  good: [201, { greeting: 'Hello, Ada', phone: null }],
  bad: [
    422,
    {
      code: 422,
      message: 'Validation failed',
      errors: [
        'name must be at least 2 characters',
        'email must be a valid email address',
        'age must be of type integer',
        'addresses[0].zip must match pattern /^[0-9]{5}$/',
      ],
    },
  ],
  docs: [200, 200, 200],
}

export type Report = typeof shopAnswers & { document: string }

export async function reportOf(project: Project, ...args: string[]): Promise<Report> {
  return JSON.parse(await output(project.node(...args)))
}

/** The same, in a shared process. */
export async function reportFrom(app: App, ...args: string[]): Promise<Report> {
  return JSON.parse(await output(app.start(...args)))
}

const dataUrl = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`
const hooks = `export function resolve(specifier, context, next) {
  if (/^typescript(?:$|[/])/.test(specifier)) throw new Error('The process imported ' + specifier)
  return next(specifier, context)
}`

/** A flag for Node under which importing the compiler fails. */
export const withoutCompiler = `--import=${dataUrl(
  `import { register } from 'node:module'; register(${JSON.stringify(dataUrl(hooks))})`,
)}`

/** The shop, with more options for the plugin. */
export function shopWith(options: string, imports = ''): typeof shop {
  const app = imports + shop['src/app.ts'].replace('controllers: [UserController]', options)
  return { ...shop, 'src/app.ts': app }
}
