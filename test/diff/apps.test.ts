// oxlint-disable no-unused-vars -- empty actions are the subject
import t from 'tap'
import { FileUpload, Get, type int, Post, RoutePrefix } from 'fastify-phalcon-openapi'
import { startApp } from '../harness/start-app.js'
import { rewriteDocument } from './generated/rewrite-document.js'
import { MarkingRandom } from './generated/type-changes.js'
import { diffCommand, isAlarm } from './run-diff.js'

// Breaks that JSON Schema alone does not show. The document must say them, and `diff` must read that.

export enum OldRole {
  User,
  Admin,
}
export enum NewRole {
  Admin,
  User,
}
export enum OldAccess {
  Read = 1 << 0,
  Write = 1 << 1,
}
export enum NewAccess {
  Write = 1 << 0,
  Read = 1 << 1,
}
export class OldUpload {
  @FileUpload({ maxSize: '5M' }) size!: File
  @FileUpload() types?: File[]
  @FileUpload({ minResolution: '10x10' }) sides!: File
  @FileUpload({ maxSize: '1K', allowedTypes: ['image/png', 'image/gif'] }) same!: File
}
export class NewUpload {
  @FileUpload({ maxSize: '1K' }) size!: File
  @FileUpload({ allowedTypes: ['image/png'] }) types?: File[]
  @FileUpload({ minResolution: '20x20' }) sides!: File
  @FileUpload({ maxSize: 1024, allowedTypes: ['image/gif', 'image/png'] }) same!: File
}

@RoutePrefix('/')
export class OldController {
  @Get('/files/{path*}') fileAction(path: string) {}
  @Get('/record') recordAction(): Record<string, int> {
    return {}
  }
  @Get('/rest') restAction(): { id: string; [key: string]: string } {
    return { id: '' }
  }
  @Get('/unknown') unknownAction(): { meta: unknown } {
    return { meta: 1 }
  }
  @Get('/role') roleAction(): { role: OldRole | null } {
    return { role: null }
  }
  @Get('/access') accessAction(): OldAccess {
    return OldAccess.Read
  }
  @Get('/bytes') bytesAction(): { data: string } {
    return { data: '' }
  }
  @Post('/upload') uploadAction(body: OldUpload) {}
}

@RoutePrefix('/')
export class NewController {
  @Get('/files/{path}') fileAction(path: string) {}
  @Get('/record') recordAction(): { usd: int } {
    return { usd: 1 }
  }
  @Get('/rest') restAction(): { id: string } {
    return { id: '' }
  }
  @Get('/unknown') unknownAction(): { meta: { size: int } } {
    return { meta: { size: 1 } }
  }
  @Get('/role') roleAction(): { role: NewRole | null } {
    return { role: null }
  }
  @Get('/access') accessAction(): NewAccess {
    return NewAccess.Read
  }
  @Get('/bytes') bytesAction(): { data: Buffer } {
    return { data: Buffer.from('') }
  }
  @Post('/upload') uploadAction(body: NewUpload) {}
}

const properties = { a: { type: 'string' }, b: { type: 'string' } }
const plainRules = {
  '/header': { headers: { type: 'object', required: ['x-key'] } },
  '/either': {
    querystring: { type: 'object', properties, anyOf: [{ required: ['a'] }, { required: ['b'] }] },
  },
  '/apart': { querystring: { type: 'object', allOf: [{ required: ['a'] }, { properties }] } },
  '/paired': { querystring: { type: 'object', properties, allOf: [{ dependencies: { a: ['b'] } }] } },
  '/dropping': { querystring: { type: 'object', properties, additionalProperties: false } },
}

t.test('each change raises an alarm, and a rule that is only respelled does not', async (t) => {
  const documentOf = async (controller: object, hasRules: boolean) => {
    const after = (app) => {
      for (const [url, rules] of Object.entries(plainRules))
        app.get(
          url,
          { schema: { querystring: { type: 'object', properties }, ...(hasRules && rules) } },
          async () => '',
        )
    }
    return (await startApp(t, { controllers: [controller], strict: 'all' }, { after })).openapi()
  }
  const diff = await diffCommand(t)
  const changes = await diff(await documentOf(OldController, false), await documentOf(NewController, true))
  t.strictSame(
    changes
      .filter(isAlarm)
      .map(({ verdict, operation, path }) => `${verdict} ${operation ?? '-'} ${path}`.trim()),
    [
      'breaks - OldRole',
      'breaks - OldRole',
      'breaks GET /apart a',
      'breaks GET /files/{path} path',
      'breaks GET /header x-key',
      'breaks GET /record *',
      'breaks GET /rest *',
      'cannot-tell GET /access',
      'cannot-tell GET /bytes data',
      'cannot-tell GET /either',
      'cannot-tell GET /paired',
      'cannot-tell GET /unknown meta.*',
      'cannot-tell POST /upload sides',
      'cannot-tell POST /upload size',
      'cannot-tell POST /upload types[]',
    ],
  )
})

t.test("a plain route's response schema that drops data raises an alarm", async (t) => {
  const before = {
    open: { type: 'object', additionalProperties: true },
    any: {},
    none: undefined,
    same: { type: 'object' },
  }
  const documentOf = async (schemaOf: (old?: object) => object | undefined) => {
    const after = (app) => {
      for (const [name, old] of Object.entries(before))
        app.get(`/${name}`, { schema: schemaOf(old) && { response: { 200: schemaOf(old) } } }, async () => ({
          a: 1,
        }))
    }
    return (await startApp(t, {}, { after })).openapi()
  }
  const diff = await diffCommand(t)
  const changes = await diff(await documentOf((old) => old), await documentOf(() => ({ type: 'object' })))
  t.strictSame(
    changes.filter(isAlarm).map(({ operation }) => operation),
    ['GET /any', 'GET /none', 'GET /open'],
  )
})

type Tagged<Count> =
  { kind: 'a'; count: Count } | { kind: 'b'; name?: string } | { note?: string } | { id: int }
export class OldUnionController {
  @Post('/') takeAction(body: { value: Tagged<number> }) {}
}
@RoutePrefix('/old-unions')
export class NewUnionController {
  @Post('/') takeAction(body: { value: Tagged<int> }) {}
}

export class NestedUnionController {
  @Post('/keyed') keyedAction(body: {
    value:
      | { id: int }
      | Record<`x-${string}`, { tag: 'a'; x: string } | { tag: 'a'; y?: string } | { tag: 'b'; w: string }>
  }) {}

  @Post('/') takeAction(body: {
    value:
      | { id: int }
      | {
          id: int
          inner: Record<
            string,
            { tag: 'a'; x: string } | { tag: 'a'; y: string; z?: string } | { tag: 'b'; w: string }
          >
        }
  }) {}
}

t.test('the rules that keep the tags of a union add no change of their own', async (t) => {
  const documentOf = async (controller: object) =>
    (await startApp(t, { controllers: [controller] })).openapi()
  const diff = await diffCommand(t)
  const changes = await diff(await documentOf(OldUnionController), await documentOf(NewUnionController))
  t.strictSame(
    changes.filter(isAlarm).map(({ verdict, path }) => `${verdict} ${path}`),
    ['breaks value.count'],
  )
  const nested = await documentOf(NestedUnionController)
  const rewritten = await diff(nested, rewriteDocument(nested, new MarkingRandom(1)))
  t.strictSame(rewritten.filter(isAlarm), [], 'nor does the copy of a field that is a union itself')
})
