import { ApiDocument } from '../diff/document/api-document.js'
import type { WarnOfClient } from './read/client-warnings.js'
import { readApi } from './read/read-api.js'
import { ConverterWriter } from './write/converter-writer.js'
import { Helpers } from './write/helpers.js'
import { Names } from './write/names.js'
import { block, docblock, key } from './write/syntax.js'
import { TypeWriter } from './write/type-writer.js'
import { writePlan } from './write/write-plan.js'
import { writeSignature } from './write/write-signature.js'
import { writeWebhooks } from './write/write-webhooks.js'

/** The source of a document's client: one TypeScript module that imports nothing. */
export function generateClient(document: object, warn: WarnOfClient): string {
  const api = readApi(new ApiDocument(document, "The app's document"), warn)
  const helpers = new Helpers()
  const names = new Names(api.components, helpers)
  const types = new TypeWriter(names)
  const converters = new ConverterWriter(api.components, names, helpers)
  const writers = { helpers, types, converters }

  const signatures = api.operations.map((operation) => writeSignature(operation, writers))
  const plans = api.operations.map((operation) => `${key(operation.name)}: ${writePlan(operation, writers)},`)
  const webhooks = writeWebhooks(api.webhooks, writers)
  const constants = converters.declarations()
  for (const name of ['methodsFor', 'unwrap']) helpers.use(name)

  const parts = [
    docblock(`The client of ${api.title}.\n\n${origin}`).trim(),
    ...api.components.map((component) => types.declaration(component)),
    `export interface ApiClient ${block(signatures.length > 0 ? [signatures.join('\n\n')] : [])}`,
    createClient,
    ...webhooks.api,
    '// What follows is the same for every API, apart from the tables at the end.',
    ...helpers.declarations(),
    ...constants,
    ...webhooks.tables,
    `const operations: Record<keyof ApiClient, OperationPlan> = ${block(plans)}`,
  ]
  return `${parts.join('\n\n')}\n`
}

const origin = 'Written by `phalcon-openapi client`. Do not edit it: run that command again.'

const createClient = `/** A call gives a result for every status. It rejects if its input cannot be sent, or if the connection fails. */
export function createClient(options: ApiClientOptions = {}): ApiClient {
  return methodsFor(operations, options) as ApiClient
}`
