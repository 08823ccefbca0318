import type { ClientField, ObjectType } from '../read/client-type.js'
import type { ClientOperation } from '../read/read-api.js'
import type { ClientBody, ClientInputs } from '../read/read-inputs.js'
import { type ClientContent, type ClientResponses, listsRedirect } from '../read/read-responses.js'
import { around, docblock, followedBy, key, objectType, union } from './syntax.js'
import type { Writers } from './writers.js'

/** An operation as a method of the interface `ApiClient`. */
export function writeSignature({ name, docs, inputs, responses }: ClientOperation, writers: Writers): string {
  const results = around('Promise<', union(resultTypes(responses, writers)), '>')
  return `${docblock(docs)}${key(name)}(${inputParameter(inputs, writers)}): ${results}`
}

function inputParameter({ path, query, headers, body }: ClientInputs, writers: Writers): string {
  const { types, helpers } = writers
  const parts: { text: string; isRequired: boolean }[] = []
  const add = (name: string, isRequired: boolean, alternatives: string[], docs = ''): void => {
    const takesUndefined = !isRequired && alternatives[0] !== 'unknown'
    const type = union(takesUndefined ? [...alternatives, 'undefined'] : alternatives)
    parts.push({ text: docblock(docs) + followedBy(`${name}${isRequired ? '' : '?'}:`, type), isRequired })
  }
  const membersOf = (object: ObjectType): string[] => types.members(object, true)
  const hasRequired = (fields: ClientField[]): boolean => fields.some(({ isRequired }) => isRequired)

  if (path.length > 0) add('path', true, [objectType(membersOf({ kind: 'object', fields: path }))])
  if (query.fields.length > 0 || query.others)
    add('query', hasRequired(query.fields), [objectType(membersOf(query))])
  if (headers.length > 0)
    add('headers', hasRequired(headers), [objectType(membersOf({ kind: 'object', fields: headers }))])
  if (body) add('body', body.isRequired, bodyTypes(body, writers), body.docs)

  const common = helpers.use('CallOptions')
  if (parts.length === 0) return `input?: ${common}`
  const mark = parts.some(({ isRequired }) => isRequired) ? '' : '?'
  return `input${mark}: ${common} & ${objectType(parts.map(({ text }) => text))}`
}

function bodyTypes(body: ClientBody, { types, helpers }: Writers): string[] {
  if (body.form === 'rawJson') return ['string', helpers.use('BinaryBody'), 'object']
  if (body.form !== 'raw') return types.alternatives(body.type)
  return [...(body.takesText ? ['string'] : []), helpers.use('BinaryBody')]
}

function resultTypes({ byStatus, isComplete }: ClientResponses, writers: Writers): string[] {
  const { helpers } = writers
  const statuses = [...byStatus.keys()]
  const exact = statuses.filter((status) => /^\d+$/.test(status))
  const ranges = statuses.filter((status) => status.endsWith('XX'))
  const rangeOf = (status: string): string => `${helpers.use('StatusRange')}<${status[0]}>`
  const without = (all: string, left: string[]): string =>
    left.length > 0 ? `Exclude<${all}, ${left.join(' | ')}>` : all

  const results = [...byStatus].map(([status, contents]) => {
    const body = contentTypes(contents, writers)
    const result = (helper: string, statusType: string): string =>
      `${followedBy(`${helpers.use(helper)}<${statusType},`, body)}>`
    if (status === 'default') {
      const all = isComplete ? helpers.use('AmbientStatus') : `${helpers.use('StatusRange')}<3 | 4 | 5>`
      const isFailure = (each: string): boolean => !each.startsWith('2')
      const listed = [...exact.filter(isFailure), ...ranges.filter(isFailure).map(rangeOf)]
      return result(body === 'unknown' ? 'ApiFailure' : 'UnlistedFailure', without(all, listed))
    }
    const helper = status.startsWith('2') ? 'ApiSuccess' : 'ApiFailure'
    if (exact.includes(status)) return result(helper, status)
    const inRange = exact.filter((each) => each[0] === status[0])
    return result(helper, without(rangeOf(status), inRange))
  })
  // A browser hides a redirect that it does not follow, and gives the status 0.
  return listsRedirect(byStatus) ? [...results, `${helpers.use('ApiFailure')}<0, undefined>`] : results
}

function contentTypes(contents: ClientContent[], { types }: Writers): string {
  const alternatives = contents.flatMap((content) => {
    switch (content.form) {
      case 'json':
        return types.alternatives(content.type)
      case 'jsonLines':
      case 'jsonEvents':
        return [around('AsyncIterable<', types.write(content.type), '>')]
      case 'textEvents':
        return ['AsyncIterable<string>']
      case 'text':
        return ['string']
      case 'blob':
        return ['Blob']
      case 'nothing':
      case 'skipped':
        return ['undefined']
      case 'undescribed':
        return ['unknown']
    }
  })
  return alternatives.includes('unknown') ? 'unknown' : union(alternatives)
}
