import { eventStream } from '../../routing/outputs/media-types.js'
import type { ClientType } from '../read/client-type.js'
import type { ClientStyle, FieldStyles } from '../read/field-styles.js'
import type { ClientOperation } from '../read/read-api.js'
import type { ClientBody, ClientInputs } from '../read/read-inputs.js'
import { type ClientContent, listsRedirect } from '../read/read-responses.js'
import { arrayLiteral, block, call, key, literal, objectLiteral } from './syntax.js'
import type { Writers } from './writers.js'

/** An operation as an `OperationPlan` of `runtime/calls.ts`. */
export function writePlan(operation: ClientOperation, writers: Writers): string {
  const { helpers } = writers
  const { method, inputs, responses } = operation
  const { query, queryStyles, headerStyles, body } = inputs
  const isRedirected = listsRedirect(responses.byStatus)
  const readers = [...responses.byStatus].map(([status, contents]) => {
    const name = status.endsWith('XX') ? literal(status) : status
    return `${name}: ${arrayLiteral(contents.map((content) => readerOf(content, writers)))}`
  })
  if (isRedirected) readers.unshift(`0: [${readerOf({ form: 'skipped' }, writers)}]`)
  // Unlike JSON Lines, events say why a stream failed, and keep an idle connection open.
  const asksForEvents = [...responses.byStatus.values()].flat().some(({ form }) => form.endsWith('Events'))
  const hasQuery = query.fields.length > 0 || query.others !== undefined

  const members = {
    method: literal(method),
    path: pathOf(operation, writers),
    input: writers.converters.write(inputType(inputs)),
    query: hasQuery && call(helpers.use('queryOf'), ...styleArguments(queryStyles, writers)),
    headers:
      headerStyles.size > 0 && call(helpers.use('headersOf'), stylesByName([...headerStyles], writers)),
    body: body && guardedBodyWriterOf(body, writers),
    accept: asksForEvents && literal(`${eventStream}, */*;q=0.5`),
    redirect: isRedirected && literal('manual'),
    responses: objectLiteral(readers),
  }
  const present = Object.entries(members).filter(([, value]) => value)
  return block(present.map(([name, value]) => `${name}: ${value},`))
}

function pathOf({ path, otherRoutes }: ClientOperation, { helpers }: Writers): string {
  if (!path.includes('{')) return literal(path)
  let fill = call(helpers.use('pathWith'), literal(path), ...otherRoutes.map((pattern) => `/${pattern}/`))
  for (const [, before, separator, after] of path.matchAll(/\{([^}]+)\}([^/{]+)(?=\{([^}]+)\})/g)) {
    // The router splits at the last `-` or `.`, and at the first of any other separator.
    const name = /^[-.]/.test(separator!) ? after! : before!
    fill = call(helpers.use('withoutSeparator'), literal(name), literal(separator!), fill)
  }
  return fill
}

function inputType({ path, query, headers, body }: ClientInputs): ClientType {
  const parts: Record<string, ClientType> = {
    path: { kind: 'object', fields: path },
    query,
    headers: { kind: 'object', fields: headers },
    ...(body && body.form !== 'raw' && { body: body.type }),
  }
  const fields = Object.entries(parts).map(([name, type]) => ({ name, type, isRequired: false, docs: '' }))
  return { kind: 'object', fields }
}

function styleOf(style: ClientStyle, writers: Writers): string {
  const { helpers } = writers
  const unlessUsual = (inner: ClientStyle): string[] =>
    inner === 'repeated' ? [] : [styleOf(inner, writers)]
  if (typeof style === 'string') return helpers.use(style)
  if ('separator' in style) return call(helpers.use('separatedBy'), literal(style.separator))
  if ('notBlank' in style) return call(helpers.use('notBlank'), ...unlessUsual(style.notBlank))
  return call(helpers.use('omittedIf'), style.omitted, ...unlessUsual(style.style))
}

function stylesByName(styles: [string, ClientStyle][], writers: Writers): string {
  return objectLiteral(styles.map(([name, style]) => `${key(name)}: ${styleOf(style, writers)}`))
}

function styleArguments({ byName, others }: FieldStyles, writers: Writers): string[] {
  const special = [...byName].filter(([, style]) => style !== others)
  if (others !== 'repeated') return [stylesByName(special, writers), styleOf(others, writers)]
  return special.length > 0 ? [stylesByName(special, writers)] : []
}

function guardedBodyWriterOf(body: ClientBody, writers: Writers): string {
  const writer = bodyWriterOf(body, writers)
  const isNeverEmpty = body.form === 'json' || body.form === 'multipart'
  return body.isRequired || isNeverEmpty ? writer : call(writers.helpers.use('notEmpty'), writer)
}

function bodyWriterOf(body: ClientBody, writers: Writers): string {
  const { helpers } = writers
  switch (body.form) {
    case 'json':
    case 'rawJson': {
      const helper = helpers.use(`${body.form}Body`)
      return body.mediaType === 'application/json' ? call(helper) : call(helper, literal(body.mediaType))
    }
    case 'urlencoded':
      return call(helpers.use('formBody'), ...styleArguments(body.styles, writers))
    case 'multipart':
      return call(helpers.use('multipartBody'), ...styleArguments(body.styles, writers))
    case 'raw':
      return call(helpers.use('rawBody'), ...body.mediaTypes.map(literal))
  }
}

const readerHelpers: Record<ClientContent['form'], string> = {
  json: 'readJson',
  jsonLines: 'readJsonLines',
  jsonEvents: 'readJsonEvents',
  textEvents: 'readTextEvents',
  text: 'readText',
  blob: 'readBlob',
  nothing: 'readNothing',
  skipped: 'skipBody',
  undescribed: 'readUndescribed',
}

function readerOf(content: ClientContent, { helpers, converters }: Writers): string {
  const helper = helpers.use(readerHelpers[content.form])
  if ('mediaType' in content) return call(helper, literal(content.mediaType))
  const converter = 'type' in content ? converters.write(content.type) : undefined
  return converter ? call(helper, converter) : call(helper)
}
