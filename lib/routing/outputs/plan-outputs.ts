import { InvalidAction } from '../../diagnostics/errors.js'
import { type Answer, isValue } from '../../manifest/answer-node.js'
import type { ActionEntry } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Settings } from '../../options/settings.js'
import type { Shape } from '../../schema/shape/shape.js'
import { itemsOfPage, pageShape } from '../paging.js'
import { joinOrReport, joinShapes } from './join-shapes.js'
import { hasNoContent, type Outputs } from './outputs.js'
import { planErrors } from './plan-errors.js'
import { reportAnswers } from './report-answers.js'
import { ResponseTable } from './response-table.js'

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

/** Decides what each status of an action carries. */
export function planOutputs(plan: OutputPlan): Outputs {
  const { action, declared, place, dataField } = plan
  const status = successStatus(plan)
  const table = new ResponseTable(action.mediaType)
  const { responses, returned, at } = table
  const { answers } = action
  const hasValue = answers.some((answer) => isValue(answer) && !answer.status)
  // `if (!found) return null` is a 404 in an action that otherwise returns nothing, too.
  const hasNull = answers.some((answer) => answer.kind === 'empty' && answer.null)
  const emptyIsNotFound = plan.hasPathParameter && (hasValue ? answers.some(mayBeEmpty) : hasNull)

  for (const answer of answers) {
    if (answer.kind === 'undeclared') {
      if (declared.size === 0)
        throw new InvalidAction(`${answer.at} ${place.split(' ').at(-1)}`, undeclared[answer.cause])
      const code = answer.status ?? status
      if (answer.cause === 'reply' && declared.has(code)) table.addAnswerHeaders(code, answer)
    } else if (answer.kind === 'empty') {
      if (emptyIsNotFound && (hasValue || answer.null)) continue
      table.add(
        status,
        answer.null || hasValue ? { ...answer, kind: 'json', type: { kind: 'null' } } : answer,
      )
    } else if (answer.kind !== 'error')
      table.add(answer.status ?? (answer.kind === 'foreign' ? 200 : status), answer)
  }
  planErrors(plan, at)
  if (![...responses.keys(), ...declared.keys()].some((code) => code < 400)) at(status)
  const isUntyped = (returned.get(status) ?? []).every(({ kind }) => kind === 'unknown')
  const takesModel = isUntyped && responses.has(status) && !at(status).binary && !table.streamed.has(status)
  if (plan.model && takesModel) returned.set(status, [plan.model])
  for (const [code, node] of declared) applyDeclared(plan, table, code, node, code === status)
  table.addErrorHeaders(answers)
  buildShapes(plan, table)
  reportAnswers(plan, status)

  const success = responses.get(status)
  if (dataField && success) {
    success.json = pageShape(success.json ?? { kind: 'unknown' }, dataField)
    if (!success.json)
      throw new InvalidAction(place, '@ApiPaginated needs an action that returns an array or a Page.')
  }
  const isOpen = answers.some((answer) => answer.kind === 'json' && answer.type.kind === 'unknown')
  const isVoid = (answer: Answer): boolean => answer.kind === 'void' && (answer.status ?? status) === status
  return {
    status,
    responses,
    emptyIsNotFound,
    mayBeVoid: !hasValue || isOpen || answers.some(isVoid),
    sendsItself: action.sendsLater === true,
    sendsThrough: action.sendsThrough ?? [],
    setsAnyStatus: action.anyStatus !== undefined,
    answersAnything: answers.some((answer) => answer.kind === 'foreign' && !answer.status),
    dataField,
  }
}

function applyDeclared(
  { dataField, build }: OutputPlan,
  table: ResponseTable,
  code: number,
  node: TypeNode | undefined,
  isSuccess: boolean,
): void {
  const { returned, streamed, at } = table
  // On an action that returns a list or a stream, a class can only be meant for its items.
  const isList = isSuccess && dataField ? true : returned.get(code)?.every(({ kind }) => kind === 'array')
  const isItem = node && node.kind !== 'array' && isList && !itemsOfPage(build(node))
  if (node && streamed.has(code) && !returned.has(code)) streamed.set(code, [node])
  else if (node) returned.set(code, [isItem ? { kind: 'array', items: node } : node])
  if (code >= 400 && !returned.has(code)) at(code).error = true
  else at(code)
}

function buildShapes(plan: OutputPlan, { returned, sent, streamed, at }: ResponseTable): void {
  for (const [code, nodes] of returned) if (!hasNoContent(code)) at(code).json = joinShapes(plan, code, nodes)
  for (const [code, nodes] of sent) {
    // The action's own type goes on filtering its status, since a helper's may be wider.
    if (hasNoContent(code) || returned.has(code)) continue
    at(code).json = joinOrReport(plan, code, nodes, 'the JSON that a helper gives to the reply')
  }
  if (streamed.size === 0) return
  // The items have one type, inferred or not, and its members may overlap like those of a declared union.
  const asDeclared: OutputPlan = { ...plan, action: { ...plan.action, declared: true } }
  for (const [code, nodes] of streamed) at(code).items = joinOrReport(asDeclared, code, nodes, 'its items')
}

/** An untyped value may be null too, and a client is better served by a 404 than by `null`. */
function mayBeEmpty(answer: Answer): boolean {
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
