import { isDeepStrictEqual } from 'node:util'
import type { Json } from './components.js'

/** One of the routes that share a method and a path, and that Fastify's `constraints` choose between. */
export interface Variant {
  operation: Json
  constraints?: { version?: unknown }
}

const distinct = <Value>(values: Value[]): Value[] =>
  values.filter((value, index) => values.findIndex((other) => isDeepStrictEqual(value, other)) === index)

const present = (parts: Json[], key: string): Json[] => parts.flatMap((part) => part[key] ?? []) as Json[]

/** OpenAPI has one operation for a method and a path, so it says what holds for any of the variants. */
export function mergeVariants(variants: Variant[]): Json {
  const operations = variants.map(({ operation }) => operation)
  const merged = operations.length === 1 ? operations[0]! : mergeOperations(operations)
  const versions = variants.map(({ constraints }) => constraints?.version)
  if (!versions.some(Boolean)) return merged
  const isVersion = ({ name, in: place }: Json): boolean =>
    place === 'header' && String(name).toLowerCase() === 'accept-version'
  const others = present([merged], 'parameters').filter((parameter) => !isVersion(parameter))
  return { ...merged, parameters: [...others, versionParameter(versions)] }
}

function versionParameter(versions: unknown[]): Json {
  const offered = distinct(versions.filter(Boolean))
  return {
    name: 'Accept-Version',
    in: 'header',
    required: versions.every(Boolean),
    description: `The version to use: ${offered.join(' or ')}. A range, such as 1.x, takes the highest in it.`,
    schema: { type: 'string', examples: offered },
  }
}

function mergeOperations(operations: Json[]): Json {
  const parameters = operations.map((operation) =>
    Object.fromEntries(present([operation], 'parameters').map((each) => [`${each.in} ${each.name}`, each])),
  )
  const inputOf = (parts: Json[]): Json => ({
    ...mergeParts(parts),
    required: parts.length === operations.length && parts.every(({ required }) => required),
  })
  const bodies = present(operations, 'requestBody')
  const security = distinct(
    operations.flatMap((each) => (present([each], 'security')[0] ? each.security : {})),
  )
  return {
    ...operations[0],
    deprecated: operations.every(({ deprecated }) => deprecated) || undefined,
    parameters: Object.values(mergeByKey(parameters, inputOf)),
    requestBody: bodies.length > 0 ? inputOf(bodies) : undefined,
    responses: mergeByKey(present(operations, 'responses'), mergeParts),
    security: present(operations, 'security').length > 0 ? security : undefined,
  }
}

function mergeByKey(maps: Json[], merge: (parts: Json[]) => Json): Json {
  return Object.fromEntries(
    Object.keys(Object.assign({}, ...maps)).map((key) => [key, merge(present(maps, key))]),
  )
}

/** Parameters, bodies, responses, headers and media types all hold their schemas under these keys. */
function mergeParts(parts: Json[]): Json {
  const merged: Json = Object.assign({}, ...parts.toReversed())
  for (const key of ['schema', 'x-itemSchema'].filter((each) => merged[each])) {
    const schemas = distinct(present(parts, key))
    merged[key] = schemas.length === 1 ? schemas[0] : { anyOf: schemas }
  }
  if (merged.content) merged.content = mergeByKey(present(parts, 'content'), mergeParts)
  if (merged.headers) {
    const isAlwaysSent = (each: Json[]): boolean =>
      each.filter(({ required }) => required).length === parts.length
    merged.headers = mergeByKey(present(parts, 'headers'), (each) => ({
      ...mergeParts(each),
      required: isAlwaysSent(each) || undefined,
    }))
  }
  return merged
}
