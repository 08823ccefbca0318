import { summaryOf } from '../../routing/read-details.js'
import type { Json } from '../components.js'
import { describeBody } from '../describe-body.js'
import type { DocumentContext } from '../document-context.js'
import { describePlainErrors } from './describe-plain-errors.js'
import { readsAudienceKey } from './plain-audiences.js'
import { contentOf, responsesOf } from './plain-content.js'
import { jointRules, plainParameters } from './plain-parameters.js'
import { audienceKey, type PlainRoute } from './plain-route.js'
import { PlainSchemas } from './plain-schemas.js'

const copied = [
  'tags',
  'summary',
  'description',
  'operationId',
  'deprecated',
  'security',
  'externalDocs',
  'servers',
  'callbacks',
]

/** Reads a route's `schema` as @fastify/swagger does. */
export function describePlainRoute(
  route: PlainRoute,
  method: string,
  path: string,
  context: DocumentContext,
): Json {
  const { schema } = route
  const input = new PlainSchemas(route.sharedSchemas(), context, 'input')
  const output = new PlainSchemas(route.sharedSchemas(), context, 'output')
  const parameters = plainParameters(route, path, input)
  const own = Object.fromEntries(
    Object.entries(schema).filter(([key]) => copied.includes(key) || key.startsWith('x-')),
  )
  // A list of audiences would tell each of them of the others.
  if (readsAudienceKey(context.settings)) delete own[audienceKey]
  return {
    ...own,
    summary:
      schema.summary || summaryOf(String(schema.operationId ?? `${method} ${path.replaceAll('{', 'by ')}`)),
    parameters: parameters.length > 0 ? parameters : undefined,
    'x-parameterRules': jointRules(route, input),
    requestBody: bodyOf(route, input),
    responses: { ...describePlainErrors(route, context), ...responsesOf(route, output) },
  }
}

function bodyOf({ schema: { body, consumes }, dtos }: PlainRoute, schemas: PlainSchemas): Json | undefined {
  if (body === undefined) return undefined
  if (!dtos.body) {
    const { description } = schemas.resolve(body).schema
    return { description, required: true, content: contentOf(body, consumes, schemas) }
  }
  // Such a route refuses every other type, whatever it says that it consumes.
  const mediaTypes = ['application/json']
  return describeBody({ shape: dtos.body, absent: 'required', mediaTypes }, schemas.context.bodySchemaOptions)
}
