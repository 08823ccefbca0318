import { InvalidAction } from '../../diagnostics/errors.js'
import type { MarkerNode } from '../../manifest/parameter-node.js'
import type { Field, ObjectShape } from '../../schema/shape/shape.js'
import { fitsInUrl, flatMembers, isUpload, withoutNull } from '../../schema/shape/union.js'
import { boundPaging, defaultPageSize, pagingFields } from '../paging.js'
import { addTypedRequest } from './add-typed-request.js'
import { headerName } from './build-parameters.js'
import { checkNamed, checkQuery, checkQueryRecord } from './check-names.js'
import { type InputPlan, type SentParameter, sentOf } from './input-plan.js'
import type { Argument, PlannedBody, Inputs, NamedGroup } from './inputs.js'
import { bodyOfScalars, wholeBody } from './plan-body.js'
import { planPathFields } from './plan-path.js'
import { openGroup } from './text-forms.js'

/** `bodyField` is one field of a body that several parameters make up. */
type ParameterSource = MarkerNode['source'] | 'bodyField'

/** The parameters that one part of the request gives. */
interface Share {
  /** Objects whose fields are each sent under their own name, as `filter: Filter` is in `?status=open&tag=new`. */
  spread: SentParameter[]
  /** Those that are sent under the parameter's name. */
  single: SentParameter[]
}

const isObject = ({ field }: SentParameter): boolean => !fitsInUrl(field.shape) && !isUpload(field.shape)
const fieldsOf = (sent: SentParameter[]): Field[] => sent.map(({ field }) => field)

/** Decides which part of a request gives each parameter. */
export function planInputs(plan: InputPlan): Inputs {
  const { place, parameters } = plan
  const sources = sourcesOf(plan)
  const sent = [...sources.keys()]
  const from = (source: ParameterSource): SentParameter[] =>
    sent.filter((each) => sources.get(each) === source)
  const shareOf = (source: ParameterSource): Share => {
    const all = from(source)
    const spread = all.filter((each) => isSpread(each, source))
    return { spread, single: all.filter((each) => !spread.includes(each)) }
  }
  const shares = {
    path: shareOf('path'),
    query: shareOf('query'),
    header: shareOf('header'),
    cookie: shareOf('cookie'),
  }
  const pathObjects = shares.path.spread.map((each) => spreadObject(each, 'a path', place))
  const bound = (field: Field): Field =>
    plan.paging === 'none' ? field : boundPaging(field, plan.maxPageSize)

  const inputs = addTypedRequest(plan, {
    pathFields: planPathFields(fieldsOf(shares.path.single), pathObjects, plan),
    pathObjects,
    inheritsPlaceholders: plan.inherited.length > 0,
    query: queryGroups(shares.query, place),
    headers: namedGroups(shares.header, 'header', place),
    cookies: namedGroups(shares.cookie, 'cookie', place),
    body: bodyOf(from('body'), fieldsOf(from('bodyField')).map(bound), plan),
    principals: parameters.flatMap((each) =>
      'absent' in each ? [{ name: each.name, absent: each.absent }] : [],
    ),
    args: parameters.map((parameter): Argument => {
      if ('absent' in parameter) return { from: 'principal', absent: parameter.absent }
      if ('injected' in parameter) return { from: parameter.injected }
      const source = sources.get(parameter)!
      const field = parameter.field.name
      if (source === 'body') return { from: source }
      if (source === 'bodyField') return { from: 'body', field }
      const { spread } = shares[source]
      if (spread.includes(parameter)) return { from: source, group: spread.indexOf(parameter) }
      return source === 'path' ? { from: source, field } : { from: source, group: spread.length, field }
    }),
    defaultLimit: Math.min(defaultPageSize, plan.maxPageSize),
  })
  const query = plan.paging === 'added' ? withPaging(inputs.query, fieldsOf(from('bodyField'))) : inputs.query
  inputs.query = query.map((group) => ({ ...group, fields: group.fields.map(bound) }))
  return inputs
}

function sourcesOf({ parameters, placeholders, method }: InputPlan): Map<SentParameter, ParameterSource> {
  const sent = sentOf(parameters)
  const hasBody = method !== 'GET' && method !== 'DELETE'
  const ownSource = (each: SentParameter): ParameterSource | undefined => {
    if (each.marker) return each.marker.source
    if (placeholders.includes(each.field.name)) return 'path'
    return hasBody && isObject(each) ? 'body' : undefined
  }
  const fillsBody = hasBody && !sent.some((each) => ownSource(each) === 'body')
  return new Map(sent.map((each) => [each, ownSource(each) ?? (fillsBody ? 'bodyField' : 'query')]))
}

function isSpread(sent: SentParameter, source: ParameterSource): boolean {
  const isNamed = sent.marker ? sent.marker.name !== undefined : source === 'path'
  if (isNamed || !isObject(sent)) return false
  // `sort: Sort[]` and `age: int | Range` have no fields to send under their own names.
  const hasOnlyObjects = flatMembers(withoutNull(sent.field.shape)).every(({ kind }) => kind === 'object')
  return hasOnlyObjects || source !== 'query'
}

function spreadObject({ field, marker }: SentParameter, part: string, place: string): ObjectShape {
  const object = withoutNull(field.shape)
  const mayBeRecord = marker?.source === 'query'
  if (object.kind === 'object' && (!object.rest || mayBeRecord)) return openGroup(object)
  const orName = part === 'a query string' ? `, or a name as in Query<T, '${field.name}'>` : ''
  const fix = `Give it a class or an interface with named fields${orName}${marker ? '' : ', or make the action a POST'}.`
  throw new InvalidAction(place, `the parameter ${field.name} cannot be read from ${part}. ${fix}`)
}

function looseGroup(single: SentParameter[]): ObjectShape[] {
  return single.length > 0 ? [{ kind: 'object', fields: fieldsOf(single), closed: false }] : []
}

function queryGroups({ spread, single }: Share, place: string): ObjectShape[] {
  if (spread.length + single.length === 0) return []
  const groups = [...spread.map((each) => spreadObject(each, 'a query string', place)), ...looseGroup(single)]
  checkQuery(groups, place)
  checkQueryRecord(groups, place)
  return groups
}

function withPaging(query: ObjectShape[], inBody: Field[]): ObjectShape[] {
  const taken = [...inBody, ...query.flatMap(({ fields }) => fields)].map(({ name }) => name)
  const fields = pagingFields().filter(({ name }) => !taken.includes(name))
  return fields.length > 0 ? [...query, { kind: 'object', fields, closed: false }] : query
}

function namedGroups({ spread, single }: Share, kind: 'header' | 'cookie', place: string): NamedGroup[] {
  if (spread.length + single.length === 0) return []
  const shapes = [...spread.map((each) => spreadObject(each, `${kind}s`, place)), ...looseGroup(single)]
  const groups = shapes.map((shape, index): NamedGroup => {
    const hasCodeNames = kind === 'header' && index < spread.length
    return { shape, names: shape.fields.map(({ name }) => (hasCodeNames ? headerName(name) : name)) }
  })
  checkNamed(groups, kind, place)
  return groups
}

function bodyOf(whole: SentParameter[], fields: Field[], plan: InputPlan): PlannedBody | undefined {
  if (whole.length > 1) {
    const names = whole.map(({ field }) => field.name).join(' and ')
    const cause = whole.some(({ marker }) => marker)
      ? 'several parameters take the body'
      : `${names} are both objects`
    const fix = 'Join them in one DTO, or mark what comes from elsewhere, as with Query<T> or Header<T>.'
    throw new InvalidAction(plan.place, `${cause}, but a request has one body. ${fix}`)
  }
  if (whole[0]) return wholeBody(whole[0], plan)
  return fields.length > 0 ? bodyOfScalars(fields, plan) : undefined
}
