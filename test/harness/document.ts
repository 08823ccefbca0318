/** A route is written as `GET /users/{id}`. */
type Route = string
export type Json = any

/** Follows `$ref`s, keeping the keywords that stand beside them. */
export function resolveRef(document: Json, node: Json): Json {
  if (typeof node?.$ref !== 'string') return node
  const { $ref, ...siblings } = node
  const keys = decodeURIComponent($ref).split('/').slice(1)
  const target = keys.reduce(
    (parent, key) => parent?.[key.replaceAll('~1', '/').replaceAll('~0', '~')],
    document,
  )
  if (target === undefined) throw new Error(`${$ref} leads nowhere`)
  return { ...resolveRef(document, target), ...siblings }
}

export function refTo(component: string) {
  return { $ref: `#/components/schemas/${component}` }
}

/** Every documented route, sorted. */
export function routesOf(document: Json): Route[] {
  return Object.entries<Json>(document.paths ?? {})
    .flatMap(([path, item]) => Object.keys(item).map((method) => `${method.toUpperCase()} ${path}`))
    .toSorted()
}

export function operationOf(document: Json, route: Route): Json {
  const [method, path] = route.split(' ') as [string, string]
  const operation = document.paths?.[path]?.[method.toLowerCase()]
  if (!operation) throw new Error(`${route} is not among: ${routesOf(document).join(', ')}`)
  return operation
}

export function statusesOf(document: Json, route: Route): string[] {
  return Object.keys(operationOf(document, route).responses).toSorted()
}

/** The parameters in one place, by name. */
export function parametersOf(document: Json, route: Route, place: 'query' | 'path'): Record<string, Json> {
  const all: Json[] = (operationOf(document, route).parameters ?? []).map((each: Json) =>
    resolveRef(document, each),
  )
  return Object.fromEntries(all.filter((each) => each.in === place).map((each) => [each.name, each]))
}

export function bodySchemaOf(document: Json, route: Route, mediaType = 'application/json'): Json {
  return resolveRef(document, operationOf(document, route).requestBody)?.content[mediaType]?.schema
}

export function responseSchemaOf(document: Json, route: Route, status: number | 'default' = 200): Json {
  return resolveRef(document, operationOf(document, route).responses[status])?.content?.['application/json']
    ?.schema
}

export function fieldsOf(document: Json, schema: Json): string[] {
  return Object.keys(resolveRef(document, schema).properties)
}
