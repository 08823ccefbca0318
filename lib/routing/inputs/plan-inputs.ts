import type { Method } from '../../attributes/metadata.js'
import { InvalidAction } from '../../diagnostics/errors.js'
import { hasFile } from '../../schema/shape/reachable.js'
import type { Field, ObjectShape, Shape } from '../../schema/shape/shape.js'
import { fitsInUrl, isUpload, withoutNull } from '../../schema/shape/union.js'
import { boundPaging, defaultPageSize, pagingFields } from '../paging.js'
import type { Argument, Body, Inputs } from './inputs.js'

export type Parameter = Field | { name: string; injected: 'request' | 'reply' }

export interface InputPlan {
  place: string
  method: Method
  placeholders: string[]
  parameters: Parameter[]
  /** `added` also gives the action `page` and `limit` if it lacks them. */
  paging: 'none' | 'bounded' | 'added'
  maxPageSize: number
  rejectsUnknownFields: boolean
}

/** Decides which part of a request gives each parameter. */
export function planInputs(plan: InputPlan): Inputs {
  const { place, method, placeholders, parameters } = plan
  const fields = parameters.filter((parameter) => 'shape' in parameter)
  const pathFields = placeholders.map((name): Field => {
    const bound = fields.find((field) => field.name === name)
    return { ...bound, name, shape: withoutNull(bound?.shape ?? { kind: 'string' }), absent: 'required' }
  })
  const others = fields.filter(({ name }) => !placeholders.includes(name))
  const objects = others.filter(({ shape }) => !fitsInUrl(shape) && !isUpload(shape))
  const scalars = others.filter((field) => !objects.includes(field))
  const hasBody = method !== 'GET' && method !== 'DELETE'
  if (hasBody && objects.length > 1) {
    const names = objects.map(({ name }) => name).join(' and ')
    throw new InvalidAction(
      place,
      `${names} are both objects, but a request has one body. Join them in one DTO.`,
    )
  }

  const bound = (field: Field): Field =>
    plan.paging === 'none' ? field : boundPaging(field, plan.maxPageSize)
  const scalarsInBody = hasBody && objects.length === 0 && scalars.length > 0
  const dtos = hasBody ? [] : objects.map((field) => queryObject(field, place))
  const taken = [...others, ...dtos.flatMap((dto) => dto.fields)].map(({ name }) => name)
  const added = plan.paging === 'added' ? pagingFields().filter(({ name }) => !taken.includes(name)) : []
  const loose: ObjectShape = { kind: 'object', fields: [...(scalarsInBody ? [] : scalars), ...added] }
  const query = [...dtos, ...(loose.fields.length > 0 ? [loose] : [])].map((group): ObjectShape => ({
    ...group,
    identity: undefined,
    closed: false,
    fields: group.fields.map(bound),
  }))
  checkQuery(query, place)

  const body = scalarsInBody
    ? bodyOfScalars(scalars.map(bound), plan)
    : hasBody && objects[0]
      ? bodyOfObject(objects[0], place)
      : undefined
  const args = parameters.map((parameter): Argument => {
    if ('injected' in parameter) return { from: parameter.injected }
    const field = parameter.name
    if (placeholders.includes(field)) return { from: 'path', field }
    if (objects.includes(parameter))
      return hasBody ? { from: 'body' } : { from: 'query', group: objects.indexOf(parameter) }
    return scalarsInBody ? { from: 'body', field } : { from: 'query', group: dtos.length, field }
  })
  return { pathFields, query, body, args, defaultLimit: Math.min(defaultPageSize, plan.maxPageSize) }
}

function queryObject({ name, shape }: Field, place: string): ObjectShape {
  const object = withoutNull(shape)
  if (object.kind === 'object' && !object.rest) return object
  const fix = 'Give it a class or an interface with named fields, or make the action a POST.'
  throw new InvalidAction(place, `the parameter ${name} cannot be read from a query string. ${fix}`)
}

export function checkQuery(groups: ObjectShape[], place: string): void {
  const fields = groups.flatMap((group) => group.fields)
  for (const field of fields) {
    if (fields.find(({ name }) => name === field.name) !== field) {
      throw new InvalidAction(place, `the query parameter ${field.name} is declared twice. Rename one.`)
    }
    if (!fitsInUrl(field.shape)) {
      const fix = 'Only scalars and arrays of scalars fit there; send anything else in a body.'
      throw new InvalidAction(place, `${field.name} cannot be read from a query string. ${fix}`)
    }
  }
}

function mediaTypeOf(shape: Shape, place: string): Body['mediaType'] {
  if (!hasFile(shape)) return 'application/json'
  if (
    shape.kind === 'object' &&
    shape.fields.every((field) => isUpload(field.shape) || !hasFile(field.shape))
  ) {
    return 'multipart/form-data'
  }
  throw new InvalidAction(
    place,
    'a File must be a field of the body itself, as `File` or `File[]`. Move it there.',
  )
}

function bodyOfScalars(fields: Field[], { place, rejectsUnknownFields }: InputPlan): Body {
  const shape: ObjectShape = { kind: 'object', fields, closed: rejectsUnknownFields }
  const absent = fields.some((field) => field.absent === 'required') ? 'required' : 'empty'
  return { shape, absent, mediaType: mediaTypeOf(shape, place) }
}

function bodyOfObject({ shape, absent, notes }: Field, place: string): Body {
  const meaning = typeof absent === 'string' ? absent : 'omit'
  return { shape, notes, absent: meaning, mediaType: mediaTypeOf(shape, place) }
}
