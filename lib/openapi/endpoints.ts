import type { OpenApiTag } from '../../types/openapi.js'
import type { Settings } from '../options/settings.js'
import { constraintsOf } from '../routing/constraints.js'
import type { Operation } from '../routing/operation.js'
import { joinPath, placeholdersOf } from '../routing/path.js'
import type { Webhook } from '../webhooks/webhook.js'
import type { Json } from './components.js'
import { describeOperation } from './describe-operation.js'
import { describeWebhook } from './describe-webhook.js'
import type { DocumentContext } from './document-context.js'
import type { Paths } from './paths.js'
import { describePlainRoute } from './plain/describe-plain-route.js'
import { audiencesOfRoute } from './plain/plain-audiences.js'
import { pathsOf, type PlainRoute } from './plain/plain-route.js'
import { isObject } from './plain/plain-schemas.js'

/** An action, a plain route or a webhook, with what decides which documents have it and what it brings to them. */
export interface Endpoint {
  /** With none, every document has it. */
  audiences: string[]
  isHidden: boolean
  tags: OpenApiTag[]
  /** In OpenAPI's terms: the scopes of each scheme, for each way to sign in. */
  security: Record<string, string[]>[]
  addTo(paths: Paths, context: DocumentContext): void
}

const methods = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'])

export function actionEndpoint(operation: Operation, { scopePrefix }: Settings): Endpoint {
  return {
    audiences: operation.audiences,
    isHidden: operation.hidden,
    tags: operation.tags,
    security: operation.securityChoices,
    addTo: (paths, context) => addAction(paths, operation, pathsOf(scopePrefix)[0]!, context),
  }
}

export function plainEndpoint(route: PlainRoute, settings: Settings): Endpoint {
  const { tags } = route.schema
  return {
    audiences: audiencesOfRoute(route, settings),
    isHidden: route.isHidden(),
    tags: [tags ?? []].flat().map((name) => ({ name: String(name) })),
    security: securityIn(route.schema),
    addTo: (paths, context) => addPlainRoute(paths, route, context),
  }
}

export function webhookEndpoint(webhook: Webhook): Endpoint {
  return {
    audiences: webhook.audiences,
    isHidden: webhook.hidden,
    tags: webhook.tags,
    security: webhook.securityChoices,
    addTo: (paths, context) => paths.addWebhook(webhook.name, describeWebhook(webhook, context)),
  }
}

/** The security of a plain route's operation, and of its callbacks, which are operations by name, URL and method. */
function securityIn({ security, callbacks }: Json): Endpoint['security'] {
  const valuesOf = (table: unknown): Json[] => (isObject(table) ? Object.values(table).filter(isObject) : [])
  const ofCallbacks = valuesOf(callbacks).flatMap(valuesOf).flatMap(valuesOf).flatMap(securityIn)
  return [...([security].flat().filter(isObject) as Endpoint['security']), ...ofCallbacks]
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
