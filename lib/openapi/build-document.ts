import type { OpenApiDocument } from '../../types/openapi.js'
import type { Settings } from '../options/settings.js'
import { constraintsOf } from '../routing/constraints.js'
import type { Operation } from '../routing/operation.js'
import { joinPath, placeholdersOf } from '../routing/path.js'
import { publishedKeywords } from '../schema/typebox/to-typebox.js'
import { Components } from './components.js'
import { describeOperation } from './describe-operation.js'
import { describeTags } from './describe-tags.js'
import { bodyKeywords, documentSchemaOptions } from './document-schema-options.js'
import { Paths } from './paths.js'
import { describePlainRoute } from './plain/describe-plain-route.js'
import { pathsOf, type PlainRoute } from './plain/plain-route.js'
import { asPlainJson, transformed } from './transform-document.js'
import type { DocumentContext } from './document-context.js'

const methods = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'])

/** `scopePrefix` is that of the scope in which the plugin is registered. */
export function buildDocument(
  operations: Operation[],
  plainRoutes: PlainRoute[],
  scopePrefix: string,
  settings: Settings,
): OpenApiDocument {
  const { title, version, description, info, externalDocs, servers, security, docs } = settings
  const components = new Components()
  const context: DocumentContext = {
    components,
    settings,
    schemaOptions: documentSchemaOptions(components, publishedKeywords, true),
    bodySchemaOptions: documentSchemaOptions(components, bodyKeywords),
  }
  const actions = operations.filter(({ hidden }) => !hidden)
  const routes = plainRoutes.filter((route) => !route.isHidden())
  const paths = new Paths()
  for (const operation of actions) addAction(paths, operation, pathsOf(scopePrefix)[0]!, context)
  for (const route of routes) addPlainRoute(paths, route, context)

  const document = {
    openapi: '3.1.0',
    info: { title, version, description, ...info },
    externalDocs,
    // `/` and no security are what OpenAPI assumes anyway, but linters want both said.
    servers: servers ?? [{ url: (docs && docs.publicPrefix) || '/' }],
    security: [],
    tags: describeTags([
      ...settings.tags,
      ...actions.flatMap(({ tags }) => tags),
      ...routes.flatMap(({ schema }) => [schema.tags ?? []].flat().map((name) => ({ name: String(name) }))),
    ]),
    paths: paths.finish(),
    components: {
      schemas: components.finish(),
      securitySchemes: Object.keys(security).length > 0 ? security : undefined,
    },
  }
  return transformed(asPlainJson(document), settings)
}

function addAction(paths: Paths, operation: Operation, base: string, context: DocumentContext): void {
  const inherited = placeholdersOf(base).map(
    (name) => ({ name, shape: { kind: 'string' }, absent: 'required' }) as const,
  )
  const pathFields = [...inherited, ...operation.pathFields]
  paths.add(
    joinPath(base, operation.path),
    operation.method.toLowerCase(),
    describeOperation({ ...operation, pathFields }, context),
    constraintsOf(operation),
  )
}

function addPlainRoute(paths: Paths, route: PlainRoute, context: DocumentContext): void {
  for (const method of route.methods.map((each) => each.toLowerCase()).filter((each) => methods.has(each))) {
    for (const path of pathsOf(route.url))
      paths.add(path, method, describePlainRoute(route, method, path, context), route.constraints)
  }
}
