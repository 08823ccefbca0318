import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { Answer, AnswerWarning } from '../../manifest/answer-node.js'
import { errorsIn } from '../../manifest/error-answer.js'
import type { ActionEntry } from '../../manifest/manifest.js'
import type { MarkedClassNode, MarkedType, TypeNode } from '../../manifest/type-node.js'
import { bypassedToJsonWarning } from '../../manifest/type-warnings.js'
import {
  fieldsTakenFromClasses,
  hasOpenPart,
  holdsUnknown,
  partTestsOf,
} from '../../manifest/parts-of-answers.js'
import { ancestry, isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, nameOf } from '../checker/syntax.js'
import { unknownDecoratorWarnings } from '../decorators/decorator-warnings.js'
import { handledTypes } from '../marks/handled-types.js'
import { hiddenColumnsOfRow } from '../marks/hidden-columns-of-row.js'
import { asMarkedClass } from '../marks/marked-classes.js'
import { writeOnlyFields } from '../marks/write-only-fields.js'
import { appClassOf } from '../names/app-code.js'
import { thisClassOfMember } from '../names/overrides.js'
import { reachedCode } from '../names/reached-code.js'
import { withErrorsBehind } from '../types/broken/with-compile-errors.js'
import { hasInferredAny, inferredAnyWarning } from '../types/inferred-any.js'
import type { ActionNode } from './action-members.js'
import { spreadInstances } from './spread-instances.js'

/** An action, with the marked classes that its code handles. */
export interface ActionWithMarks {
  entry: ActionEntry
  markedClasses: MarkedClassNode[]
}

/**
 * Adds what keeps secrets out of an action's answers where their types have lost the marks: in a part that is sent
 * whole, and in a copy of an instance. Most actions have neither.
 */
export function withLostMarks(
  reflector: Reflector,
  controller: ClassLikeDeclaration,
  action: ActionNode,
  entry: ActionEntry,
): ActionWithMarks {
  const { manifest } = reflector
  const details = errorsIn(entry.answers).flatMap((error) => error.details ?? [])
  const sent = [...entry.answers.flatMap(sentTypeOf), ...details]
  const tests = partTestsOf(manifest)
  const isOpen = sent.some(tests.isOpen)
  const copiedFields = sent
    .filter(tests.takesFieldsFromClasses)
    .flatMap((node) => fieldsTakenFromClasses(node, manifest))
  if (!isOpen && copiedFields.length === 0) return { entry, markedClasses: [] }

  const code = reachedCode({ reflector, thisClass: thisClassOfMember(controller, action) }, action)
  const handled = isOpen ? handledTypes(reflector, code) : []
  const spreads = spreadInstances(reflector, code, handled, (field) => isOpen || copiedFields.includes(field))
  const hasWholeDetails = details.some((node) => holdsUnknown(node, manifest))
  const warnings = [
    ...(entry.answerWarnings ?? []),
    ...(hasWholeDetails ? inferredDetailsWarnings(reflector, code) : []),
    ...unknownFieldDecorators(reflector, handled),
    ...spreads
      .filter(({ field }) => field !== undefined)
      .map((spread) => bypassedToJsonWarning(manifest.values[spread.class]!.name, spread)),
  ]
  const unchecked = spreads.filter(({ field }) => field === undefined)
  const marked = handled.filter((type) => writeOnlyFields(reflector, type))
  const classes = marked
    .flatMap((type) => type.getSymbol()?.valueDeclaration?.resolve() ?? [])
    .filter(isClass)

  const result = {
    ...entry,
    answers: entry.answers.map((answer) => withBrokenDetails(reflector, answer, code)),
  }
  if (warnings.length > 0) result.answerWarnings = warnings
  if (unchecked.length > 0) result.spreads = unchecked
  const markedTypes = distinctMarks(reflector, handled)
  if (markedTypes.length > 0) result.markedTypes = markedTypes
  return { entry: result, markedClasses: classes.flatMap((node) => asMarkedClass(reflector, node)) }
}

/**
 * A plain copy, such as `{ ...user }`, has no class to tell its marks once it is `unknown`, and is known by its keys.
 * Only the types that an action's code handles are looked for, so that one which passes on other JSON loses nothing.
 */
function distinctMarks(reflector: Reflector, types: Type[]): MarkedType[] {
  const marks = types.flatMap((type) => [
    writeOnlyFields(reflector, type),
    hiddenColumnsOfRow(reflector, type),
  ])
  const texts = new Set(marks.filter(Boolean).map((each) => JSON.stringify(each)))
  return [...texts].sort().map((text) => JSON.parse(text))
}

/** A class that is sent whole has no declared fields that could report a decorator which may be meant to hide one. */
function unknownFieldDecorators(reflector: Reflector, handled: Type[]): AnswerWarning[] {
  return handled
    .flatMap((type) => appClassOf(type) ?? [])
    .flatMap((node) => ancestry(reflector, node).chain.filter(isClass))
    .flatMap(({ members }) => members.filter(is.isPropertyDeclaration))
    .flatMap((field) => unknownDecoratorWarnings(reflector, field))
    .map(({ code, decorators, problem, fix }) => ({ code, decorators, problem, fix }))
}

function sentTypeOf(answer: Answer): TypeNode[] {
  return 'type' in answer ? [answer.type] : []
}

/** A thrown error is known only by the type of its details. What is open in them may be so through a compile error. */
function withBrokenDetails(reflector: Reflector, answer: Answer, code: Node[]): Answer {
  if (answer.kind !== 'error' || !answer.details || answer.details.broken) return answer
  if (!hasOpenPart(answer.details, reflector.manifest)) return answer
  const options = code.flatMap((each) => findAll(each, isDetailsOption))
  return { ...answer, details: withErrorsBehind(reflector, answer.details, options) }
}

/** For `new HttpError(409, 'Taken', { details: JSON.parse(text) })`. */
function inferredDetailsWarnings(reflector: Reflector, code: Node[]): AnswerWarning[] {
  const inferred = code
    .flatMap((each) => findAll(each, isDetailsOption))
    .find((each) => hasInferredAny(reflector, each))
  if (!inferred) return []
  const { code: warningCode, problem, fix } = inferredAnyWarning
  return [
    { code: warningCode, problem: `an error has details at ${reflector.at(inferred)}, and ${problem}`, fix },
  ]
}

function isDetailsOption(node: Node): node is Node {
  const isMember = is.isPropertyAssignment(node) || is.isShorthandPropertyAssignment(node)
  return isMember && nameOf(node) === 'details'
}
