import type { ApiDocument } from '../document/api-document.js'
import type { JsonObject } from '../document/json.js'
import { withoutPlaceholderNames } from './change-log.js'

const methods = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace']

/** A parameter, or a header of a response. */
export interface DescribedParameter {
  name: string
  in: string
  isRequired: boolean
  schema: unknown
  /** Set where its value is sent as a document, such as JSON text. */
  mediaType?: string
  written: JsonObject
}

export interface DescribedMedia {
  schema: unknown
  itemSchema: unknown
  encoding: Map<string, JsonObject>
  written: JsonObject
}

/** By media type. */
export type DescribedContent = Map<string, DescribedMedia>

export interface DescribedBody {
  isRequired: boolean
  content: DescribedContent
  written: JsonObject
}

export interface DescribedResponse {
  headers: DescribedParameter[]
  content: DescribedContent
  written: JsonObject
}

/** The schemes that a request must all satisfy, each with its scopes. */
export type SecurityChoice = Map<string, string[]>

export interface DescribedOperation {
  /** Such as `GET /users/{id}` or `webhook order.paid`. */
  name: string
  isWebhook: boolean
  placeholders: string[]
  parameters: DescribedParameter[]
  body?: DescribedBody
  responses: Map<string, DescribedResponse>
  security: SecurityChoice[]
  /** Its own servers, or those of its path. */
  servers: unknown
  written: JsonObject
  /** The fields of its path item that are not read. */
  ofPathItem: JsonObject
}

/** The operations and webhooks of a document, by a key that is the same where they are the same on the wire. */
export function readOperations(document: ApiDocument): Map<string, DescribedOperation> {
  const operations = new Map<string, DescribedOperation>()
  for (const section of ['paths', 'webhooks']) {
    for (const [path, value] of document.entries(document.root[section], section)) {
      const isWebhook = section === 'webhooks'
      if (!isWebhook && isExtension(path)) continue
      if (!isWebhook && !/^[/{]/.test(path))
        throw document.invalid(`the path "${path}" must begin with a slash`)
      const item = document.object(value, `${section} ${path}`)
      for (const method of methods.filter((each) => item[each] !== undefined)) {
        const name = nameOf(method, path, isWebhook)
        const key = isWebhook ? name : withoutPlaceholderNames(name)
        const twin = operations.get(key)
        if (twin) throw document.invalid(`${twin.name} and ${name} are the same operation`)
        operations.set(key, { name, isWebhook, ...readOperation(document, item, method, name) })
      }
    }
  }
  return operations
}

export function isExtension(field: string): boolean {
  return field.startsWith('x-')
}

function nameOf(method: string, path: string, isWebhook: boolean): string {
  if (!isWebhook) return `${method.toUpperCase()} ${path}`
  return method === 'post' ? `webhook ${path}` : `webhook ${path} (${method.toUpperCase()})`
}

function readOperation(document: ApiDocument, item: JsonObject, method: string, name: string) {
  const written = document.object(item[method], name)
  const statuses = document.entries(written.responses, `the responses of ${name}`)
  const responses = statuses
    .filter(([status]) => !isExtension(status))
    .map(
      ([status, value]) =>
        [
          statusKey(document, status, name),
          readResponse(document, value, `response ${status} of ${name}`),
        ] as const,
    )
  const unread = Object.entries(item).filter(
    ([field]) => ![...methods, 'parameters', 'servers'].includes(field),
  )
  return {
    placeholders: [...name.matchAll(/\{([^{}]*)\}/g)].map((match) => match[1]!),
    parameters: readParameters(document, [item.parameters, written.parameters], name),
    body: readBody(document, written.requestBody, `the request body of ${name}`),
    responses: new Map(responses),
    security: readSecurity(document, written.security ?? document.root.security, `the security of ${name}`),
    servers: written.servers ?? item.servers,
    written,
    ofPathItem: Object.fromEntries(unread),
  }
}

function statusKey(document: ApiDocument, status: string, operation: string): string {
  if (status === 'default') return status
  if (/^[1-9](\d\d|XX)$/i.test(status)) return status.toUpperCase()
  throw document.invalid(`"${status}" in the responses of ${operation} is no status`)
}

/** An operation's parameter replaces that of its path. */
function readParameters(document: ApiDocument, lists: unknown[], operation: string): DescribedParameter[] {
  const where = `a parameter of ${operation}`
  const byName = new Map<string, DescribedParameter>()
  for (const value of lists.flatMap((list) => document.list(list, `the parameters of ${operation}`))) {
    const written = document.object(value, where)
    const name = document.text(written.name, `the name of ${where}`)
    const location = String(written.in)
    if (!['path', 'query', 'header', 'cookie'].includes(location))
      throw document.invalid(
        `the parameter ${name} of ${operation} must be in the path, query, header or cookie`,
      )
    const parameter = readParameter(
      document,
      written,
      name,
      location,
      `the parameter ${name} of ${operation}`,
    )
    byName.set(`${location} ${parameter.name}`, parameter)
  }
  return [...byName.values()]
}

function readParameter(
  document: ApiDocument,
  written: JsonObject,
  name: string,
  location: string,
  where: string,
): DescribedParameter {
  const [content, another] = readContent(document, written.content, where)
  if (another) throw document.invalid(`${where} must have only one media type`)
  return {
    name: location === 'header' ? name.toLowerCase() : name,
    in: location,
    isRequired: document.flag(written.required, `"required" of ${where}`) === true || location === 'path',
    schema: content ? content[1].schema : document.schema(written.schema, `the schema of ${where}`),
    mediaType: content?.[0],
    written,
  }
}

function readBody(document: ApiDocument, value: unknown, where: string): DescribedBody | undefined {
  if (value === undefined) return undefined
  const written = document.object(value, where)
  const isRequired = document.flag(written.required, `"required" of ${where}`) === true
  return { isRequired, content: readContent(document, written.content, where), written }
}

function readResponse(document: ApiDocument, value: unknown, where: string): DescribedResponse {
  const written = document.object(value, where)
  const headers = document.entries(written.headers, `the headers of ${where}`).map(([name, header]) => {
    const whereHeader = `the header ${name} of ${where}`
    return readParameter(document, document.object(header, whereHeader), name, 'header', whereHeader)
  })
  return { headers, content: readContent(document, written.content, where), written }
}

function readContent(document: ApiDocument, value: unknown, where: string): DescribedContent {
  const content: DescribedContent = new Map()
  for (const [mediaType, media] of document.entries(value, `the content of ${where}`)) {
    const written = document.object(media, `${mediaType} of ${where}`)
    const encodings = document.entries(written.encoding, `the encoding of ${where}`)
    content.set(mediaType.toLowerCase().replaceAll(' ', ''), {
      schema: document.schema(written.schema, `the schema of ${where}`),
      itemSchema: document.schema(written['x-itemSchema'], `the x-itemSchema of ${where}`),
      encoding: new Map(
        encodings.map(([name, each]) => [name, document.object(each, `the encoding of ${where}`)]),
      ),
      written,
    })
  }
  return content
}

/** No security is one choice that asks for nothing. */
function readSecurity(document: ApiDocument, value: unknown, where: string): SecurityChoice[] {
  const choices = document.list(value, where).map((choice): SecurityChoice => {
    const schemes = document.entries(choice, `each entry in ${where}`)
    return new Map(
      schemes.map(([name, scopes]) => [
        name,
        document.list(scopes, `each scope list in ${where}`).map(String),
      ]),
    )
  })
  return choices.length > 0 ? choices : [new Map()]
}
