import { type Answer, isText } from '../../../manifest/answer-node.js'
import type { TypeNode } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { type AnswerPath, isNothing } from './answer-paths.js'

/**
 * The paths on which an action gives this answer. `isInferred` says that the answer was read from a returned
 * expression, so that some path has the very same. One from a declared return type may be on no path: `User`,
 * where the action returns an object literal. Then the paths that are most like it stand in.
 */
export function pathsGiving(
  reflector: Reflector,
  answer: Answer,
  paths: AnswerPath[],
  isInferred: boolean,
): AnswerPath[] {
  const pathsWhere = (test: (other: Answer) => boolean): AnswerPath[] =>
    paths.filter((path) => path.answer !== undefined && test(path.answer))
  const samePaths = (): AnswerPath[] => pathsWhere((other) => isSame(answer, other))

  if (isNothing(answer)) return pathsWhere(isNothing)
  if (answer.kind === 'error') return samePaths()
  const same = isInferred ? samePaths() : []
  if (same.length > 0) return same

  const alike = pathsWhere((other) => isAlike(reflector, answer, other))
  return alike.length > 0 ? alike : pathsWhere(isValueWithoutStatus)
}

/** An answer without its headers and content types. */
export function withoutHeaders(answer: Answer): Answer {
  const { headers: _headers, mediaTypes: _mediaTypes, mayBeUnlabelled: _mayBeUnlabelled, ...rest } = answer
  return rest
}

/** The members of a union, also of a named one. Any other type is its own only member. */
export function membersOfNode(reflector: Reflector, node: TypeNode): TypeNode[] {
  const type = node.kind === 'ref' ? reflector.manifest.types[node.id]!.type : node
  return type.kind === 'union' ? type.members : [node]
}

function isSame(a: Answer, b: Answer): boolean {
  return JSON.stringify(withoutHeaders(a)) === JSON.stringify(withoutHeaders(b))
}

/** Text and other JSON are not alike, since only text goes out under a content type such as `text/csv`. */
function isAlike(reflector: Reflector, a: Answer, b: Answer): boolean {
  if (a.kind !== b.kind || statusOf(a) !== statusOf(b)) return false
  const bothMayBe = (test: (member: TypeNode) => boolean): boolean =>
    mayHold(reflector, a, test) && mayHold(reflector, b, test)
  return bothMayBe(isText) || bothMayBe((member) => !isText(member))
}

function mayHold(reflector: Reflector, answer: Answer, test: (member: TypeNode) => boolean): boolean {
  if (answer.kind !== 'json' || answer.type.kind === 'unknown') return true
  return membersOfNode(reflector, answer.type).some(test)
}

function isValueWithoutStatus(answer: Answer): boolean {
  if (isNothing(answer) || answer.kind === 'error') return false
  return !statusOf(answer)
}

function statusOf(answer: Answer): number | undefined {
  return (answer as { status?: number }).status
}
