import { AmbiguousResponse, InvalidAction, NoJsonForm } from '../../diagnostics/errors.js'
import type { ActionEntry } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Settings } from '../../options/settings.js'
import { hasFile } from '../../schema/shape/reachable.js'
import type { Shape } from '../../schema/shape/shape.js'
import { clash, sketch } from '../../schema/shape/tell-apart.js'
import { isNullable, leaves, unionOf } from '../../schema/shape/union.js'
import { itemsOfPage, pageShape } from '../paging.js'
import type { Outputs, Response } from './outputs.js'
import { planErrors } from './plan-errors.js'

export interface OutputPlan {
  place: string
  action: ActionEntry
  status: number
  hasPathParameter: boolean
  /** From `@ApiResponse`. */
  declared: Map<number, TypeNode | undefined>
  /** What the controller's model would make of an action that shows no type. */
  model: TypeNode | undefined
  dataField: string | undefined
  settings: Settings
  build(node: TypeNode): Shape
}

export const hasNoContent = (status: number): boolean => status === 204 || status === 205 || status === 304

/** Decides what each status of an action carries. */
export function planOutputs(plan: OutputPlan): Outputs {
  const { action, declared, place, dataField } = plan
  const status = successStatus(plan)
  const responses = new Map<number, Response>()
  const at = (code: number): Response => responses.get(code) ?? responses.set(code, {}).get(code)!
  const nodes = new Map<number, TypeNode[]>()
  const { answers } = action
  const hasValue = answers.some(
    (answer) => (answer.kind === 'json' || answer.kind === 'binary') && !answer.status,
  )
  // `if (!found) return null` is a 404 in an action that otherwise returns nothing, too.
  const hasNull = answers.some((answer) => answer.kind === 'empty' && answer.null)
  const emptyIsNotFound = plan.hasPathParameter && (hasValue ? answers.some(mayBeEmpty) : hasNull)

  for (const answer of answers) {
    if (answer.kind === 'undeclared') {
      if (declared.size === 0)
        throw new InvalidAction(`${answer.at} ${place.split(' ').at(-1)}`, undeclared[answer.cause])
    } else if (answer.kind === 'empty') {
      if (emptyIsNotFound && (hasValue || answer.null)) continue
      at(status)
      if (answer.null || hasValue) nodes.set(status, [...(nodes.get(status) ?? []), { kind: 'null' }])
    } else if (answer.kind !== 'error') {
      const code = answer.status ?? status
      const response = at(code)
      const isRawText =
        answer.kind === 'json' && isText(answer.type) && action.mediaType && !/json/.test(action.mediaType)
      if (answer.kind === 'binary' || isRawText)
        response.binary = [action.mediaType ?? 'application/octet-stream']
      else if (answer.kind === 'json') nodes.set(code, [...(nodes.get(code) ?? []), answer.type])
    }
  }
  planErrors(plan, at)
  if (![...responses.keys(), ...declared.keys()].some((code) => code < 400)) at(status)
  const isUntyped = (nodes.get(status) ?? []).every(({ kind }) => kind === 'unknown')
  if (plan.model && isUntyped && responses.has(status) && !at(status).binary) nodes.set(status, [plan.model])
  for (const [code, node] of declared) {
    // On an action that returns a list, a class can only be meant for its items.
    const isList =
      code === status && dataField ? true : nodes.get(code)?.every(({ kind }) => kind === 'array')
    const isItem = node && node.kind !== 'array' && isList && !itemsOfPage(plan.build(node))
    if (node) nodes.set(code, [isItem ? { kind: 'array', items: node } : node])
    if (code >= 400 && !nodes.has(code)) at(code).error = true
    else at(code)
  }
  for (const [code, found] of nodes) if (!hasNoContent(code)) at(code).json = joinShapes(plan, code, found)

  const success = responses.get(status)
  if (dataField && success) {
    success.json = pageShape(success.json ?? { kind: 'unknown' }, dataField)
    if (!success.json)
      throw new InvalidAction(place, '@ApiPaginated needs an action that returns an array or a Page.')
  }
  const isOpen = answers.some((answer) => answer.kind === 'json' && answer.type.kind === 'unknown')
  const mayBeVoid = !hasValue || isOpen || answers.some(({ kind }) => kind === 'void')
  return {
    status,
    responses,
    emptyIsNotFound,
    mayBeVoid,
    sendsItself: action.sendsLater === true,
    sendsThrough: action.sendsThrough ?? [],
    answersAnything: answers.some((answer) => answer.kind === 'foreign' && !answer.status),
    dataField,
  }
}

function isText(node: TypeNode): boolean {
  return node.kind === 'string' || (node.kind === 'enum' && typeof node.values[0] === 'string')
}

/** An untyped value may be null too, and a client is better served by a 404 than by `null`. */
function mayBeEmpty(answer: ActionEntry['answers'][number]): boolean {
  return (
    answer.kind === 'empty' || (answer.kind === 'json' && answer.type.kind === 'unknown' && !answer.status)
  )
}

const undeclared = {
  reply:
    'it sends JSON through `reply`, whose type cannot be read. Return the value, or add @ApiResponse(status, Class).',
  status:
    'its status is no literal, so it cannot be documented. Write the number, or add @ApiResponse(status, Class) for each.',
}

/** `@ApiResponse(200, User)` on a delete action means that its result is sent, which a 204 cannot do. */
function successStatus({ status, declared }: OutputPlan): number {
  return status === 204 && !declared.has(204) && declared.get(200) ? 200 : status
}

function joinShapes({ action, build, place }: OutputPlan, status: number, nodes: TypeNode[]): Shape {
  const shapes = nodes.map(build)
  const isNullKnown = shapes.some(
    (shape) => shape.kind !== 'null' && (isNullable(shape) || shape.kind === 'unknown'),
  )
  const hasList = shapes.some((shape) => shape.kind === 'array' && shape.items.kind !== 'never')
  const joined = unionOf(
    shapes.filter(
      (shape) =>
        !(shape.kind === 'null' && isNullKnown) &&
        !(hasList && shape.kind === 'array' && shape.items.kind === 'never'),
    ),
  )
  if (hasFile(joined)) throw new NoJsonForm(place, 'File, inside a response,')
  if (action.declared || joined.kind !== 'union' || joined.identity) return joined
  const groups = joined.members.flatMap((member) => (member.identity ? [member] : leaves(member)))
  for (const [index, first] of groups.entries()) {
    const second = groups.slice(index + 1).find((other) => clash(first, other))
    if (second) throw new AmbiguousResponse(place, status, `${sketch(first)} and ${sketch(second)}`)
  }
  return { ...joined, exclusive: groups.every(({ kind }) => kind !== 'union') }
}
