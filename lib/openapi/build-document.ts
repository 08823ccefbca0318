import type { OpenApiDocument } from '../../types/openapi.js'
import type { Settings } from '../options/settings.js'
import type { Operation } from '../routing/operation.js'
import { joinPath, patternOf, placeholdersOf } from '../routing/path.js'
import { Components, type Json } from './components.js'
import { describeOperation } from './describe-operation.js'
import { bodyKeywords, documentTarget } from './document-target.js'
import { describePlainRoute, pathsOf, type PlainRoute } from './plain/describe-plain-route.js'
import type { Writing } from './writing.js'

const methods = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'])

class Paths {
  readonly items: OpenApiDocument['paths'] = {}
  readonly #spellings = new Map<string, string>()
  readonly #ids = new Set<unknown>()

  /** OpenAPI forbids `/users/{id}` beside `/users/{key}`, so the first spelling serves both. */
  add(path: string, method: string, operation: Json): void {
    const spelling = this.#spellings.get(patternOf(path)) ?? path
    this.#spellings.set(patternOf(path), spelling)
    const [own, shared] = [placeholdersOf(path), placeholdersOf(spelling)]
    for (const parameter of (operation.parameters ?? []) as Json[]) {
      if (parameter.in === 'path') parameter.name = shared[own.indexOf(parameter.name as string)]
    }
    // A plain route with several methods has one operationId for all.
    if (operation.operationId && this.#ids.has(operation.operationId)) operation.operationId += `_${method}`
    this.#ids.add(operation.operationId)
    ;(this.items[spelling] ??= {})[method] ??= operation
  }
}

/** `scopePrefix` is that of the scope in which the plugin is registered. */
export function buildDocument(
  operations: Operation[],
  plainRoutes: PlainRoute[],
  scopePrefix: string,
  settings: Settings,
): OpenApiDocument {
  const { title, version, description, servers, security, docs, errorFormat } = settings
  const components = new Components()
  const targets = { target: documentTarget(components), bodyTarget: documentTarget(components, bodyKeywords) }
  const writing: Writing = { components, errorFormat, ...targets }
  const paths = new Paths()
  const shown = operations.filter(({ hidden }) => !hidden)
  const base = pathsOf(scopePrefix)[0]!
  const inherited = placeholdersOf(base).map(
    (name) => ({ name, shape: { kind: 'string' }, absent: 'required' }) as const,
  )
  for (const operation of shown) {
    const described = describeOperation(
      { ...operation, pathFields: [...inherited, ...operation.pathFields] },
      writing,
    )
    paths.add(joinPath(base, operation.path), operation.method.toLowerCase(), described)
  }
  for (const route of plainRoutes) {
    for (const method of route.methods
      .map((each) => each.toLowerCase())
      .filter((each) => methods.has(each))) {
      for (const path of pathsOf(route.url)) paths.add(path, method, describePlainRoute(route, path, writing))
    }
  }

  const tags = new Map<string, Operation['tags'][number]>()
  for (const tag of shown.flatMap((operation) => operation.tags))
    if (!tags.get(tag.name)?.description) tags.set(tag.name, tag)
  const document = {
    openapi: '3.1.0',
    info: { title, version, description },
    servers: servers ?? (docs && docs.publicPrefix ? [{ url: docs.publicPrefix }] : undefined),
    tags: tags.size > 0 ? [...tags.values()] : undefined,
    paths: paths.items,
    components: {
      schemas: components.finish(),
      securitySchemes: Object.keys(security).length > 0 ? security : undefined,
    },
  }
  // This writes out the references, and leaves plain JSON without TypeBox's symbols.
  return JSON.parse(
    JSON.stringify(document, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value)),
  )
}
