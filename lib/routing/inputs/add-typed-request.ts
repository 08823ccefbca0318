import { InvalidAction } from '../../diagnostics/errors.js'
import { reachable } from '../../schema/shape/reachable.js'
import type { ObjectShape, Shape } from '../../schema/shape/shape.js'
import { withoutNull } from '../../schema/shape/union.js'
import { checkNamed, checkQuery, checkQueryRecord } from './check-names.js'
import { type InputPlan, requestPartsOf, type SentParameter, sentOf, warnUnchecked } from './input-plan.js'
import type { Inputs } from './inputs.js'
import { wholeBody } from './plan-body.js'
import { planPathFields } from './plan-path.js'
import { openGroup } from './text-forms.js'

/** Adds what `FastifyRequest<{ Body, … }>` declares. Where a parameter declares the same value, that one decides. */
export function addTypedRequest(plan: InputPlan, ofParameters: Inputs): Inputs {
  return requestPartsOf(plan.parameters).reduce((inputs, part) => {
    try {
      return { ...inputs, ...addition(part, inputs, plan) }
    } catch (error) {
      if (!(error instanceof InvalidAction)) throw error
      warnUnchecked(plan.warn, plan.place, part.field.name, error.message.replace(`${plan.place}: `, ''))
      return inputs
    }
  }, ofParameters)
}

function addition(part: SentParameter, inputs: Inputs, plan: InputPlan): Partial<Inputs> {
  const { place } = plan
  const { source } = part.marker!
  if (source === 'body') {
    if (inputs.body && isSameType(inputs.body.shape, part.field.shape)) return {}
    if (inputs.body) throw new InvalidAction(place, 'the parameters declare another body.')
    if (!reachable(part.field.shape).some(({ kind }) => kind === 'bytes'))
      return { body: wholeBody(part, plan) }
    throw new InvalidAction(
      place,
      "its bytes come from a parser of the app's. A Body<…> parameter can take them.",
    )
  }
  const object = withoutNull(part.field.shape)
  if (object.kind !== 'object') throw new InvalidAction(place, 'it must be an object with named fields.')

  if (source === 'query') {
    const taken = inputs.query.flatMap(({ fields }) => fields.map(({ name }) => name))
    const group = without(object, (name) => taken.includes(name), inputs.query.length === 0)
    const query = group.fields.length > 0 || group.rest ? [...inputs.query, group] : inputs.query
    checkQuery(query, place)
    checkQueryRecord(query, place)
    return { query }
  }
  if (source === 'header') {
    const taken = inputs.headers.flatMap(({ names }) => names.map((name) => name.toLowerCase()))
    const shape = without(object, (name) => taken.includes(name.toLowerCase()))
    const headers = [
      ...inputs.headers,
      { shape, names: shape.fields.map(({ name }) => name), ofRequest: true },
    ]
    checkNamed(headers, 'header', place)
    return shape.fields.length > 0 ? { headers } : {}
  }
  const taken = [
    ...sentOf(plan.parameters).map(({ field }) => field),
    ...inputs.pathObjects.flatMap(({ fields }) => fields),
  ]
  const bound = inputs.pathFields.filter(({ name }) => taken.some((field) => field.name === name))
  const isPlaceholder = (name: string): boolean => [...plan.placeholders, ...plan.inherited].includes(name)
  const isSpare = (name: string): boolean =>
    !isPlaceholder(name) && object.fields.some((field) => field.name === name && field.absent !== 'required')
  const group = without(object, (name) => isSpare(name) || bound.some((field) => field.name === name))
  return { pathFields: planPathFields(bound, [group], plan), pathObjects: [...inputs.pathObjects, group] }
}

function without(object: ObjectShape, isLeftOut: (name: string) => boolean, keepsRest = false): ObjectShape {
  const fields = object.fields.filter(({ name }) => !isLeftOut(name))
  const rest = keepsRest ? object.rest : undefined
  // A check of the whole object, such as its `@ValidateWith`, would miss the fields that are
  // left out, so it is dropped with them.
  const isWhole = fields.length === object.fields.length
  return isWhole ? { ...openGroup(object), rest } : { kind: 'object', fields, rest, closed: false }
}

function isSameType(one: Shape, other: Shape): boolean {
  if (one.identity) return one.identity.key === other.identity?.key
  if (one.kind === 'array' && other.kind === 'array') return isSameType(one.items, other.items)
  if (one.kind !== 'object' || other.kind !== 'object') return one.kind === other.kind
  return other.fields.every(({ name, shape }) =>
    one.fields.some((field) => field.name === name && field.shape.kind === shape.kind),
  )
}
