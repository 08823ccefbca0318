import { fieldMessage } from '../../rules/default-messages.js'
import { type Container, memberFor, partsOf } from '../../schema/shape/follow-value.js'
import { containsTest } from '../../schema/shape/reachable.js'
import type { Shape } from '../../schema/shape/shape.js'
import { hydratorOf } from './hydrator.js'
import { type FoundIssue, maxIssues, type IssuePath } from './issues.js'
import { brokenRules, isWellFormed, wrongTypeMessage } from './own-issues.js'

/** The kinds that JSON carries as text. The hydrators of these bare shapes convert it. */
const textShapes: Partial<Record<Shape['kind'], Shape>> = {
  date: { kind: 'date' },
  bigint: { kind: 'bigint' },
  bytes: { kind: 'bytes' },
}

/**
 * A value as the library of `shape` takes it: `z.date()` wants a `Date`, which JSON can only send as text. Whatever
 * changes is copied. On the way, `issues` gets what the library knows nothing of: broken rules of the shape itself,
 * such as the bounds of a page's `limit`, and undeclared keys under `unknownFields: 'reject'`.
 */
export function prepareForLibrary(
  shape: Shape,
  value: unknown,
  path: IssuePath,
  issues: FoundIssue[],
): unknown {
  if (!needsPreparing(shape)) return value
  return prepare(shape, value, [...path], shape.library!.rejectsUnknownFields, issues)
}

const containsTextFormOrRules = containsTest(hasTextFormOrRules)

function needsPreparing(shape: Shape): boolean {
  return shape.library!.rejectsUnknownFields || containsTextFormOrRules(shape)
}

function hasTextFormOrRules({ kind, rules = [] }: Shape): boolean {
  return kind in textShapes || rules.length > 0
}

/** `path` changes as the walk goes on, so an issue takes a copy. */
function prepare(
  declared: Shape,
  value: unknown,
  path: IssuePath,
  rejectsUnknownFields: boolean,
  issues: FoundIssue[],
): unknown {
  const shape = memberFor(declared, value)
  if (!shape || issues.length > maxIssues) return value
  if (shape.kind in textShapes) return prepareText(shape, value as string, path, issues)
  addRuleIssues(shape, value, path, issues)

  const isClosed = rejectsUnknownFields && shape.kind === 'object' && shape.closed
  let result = value
  for (const [key, part] of partsOf(shape, value)) {
    if (!part) {
      if (isClosed) issues.push({ path: [...path, key], message: fieldMessage('unknownField') })
      continue
    }
    const sent = (value as Container)[key]
    path.push(key)
    const prepared = prepare(part, sent, path, rejectsUnknownFields, issues)
    path.pop()
    if (prepared === sent) continue
    if (result === value) result = shallowCopy(value as Container)
    // Unlike an assignment, this is safe for a key such as `__proto__`.
    Object.defineProperty(result, key, { value: prepared })
  }
  return result
}

/** Malformed text stays as it is, for the library to refuse in its own words. */
function prepareText(shape: Shape, text: string, path: IssuePath, issues: FoundIssue[]): unknown {
  if (!isWellFormed(shape, text)) return text
  const converted = hydratorOf(textShapes[shape.kind]!)(text)
  // The rules of a bigint are about its number, and those of the others about their text.
  addRuleIssues(shape, shape.kind === 'bigint' ? converted : text, path, issues)
  return converted
}

function addRuleIssues(shape: Shape, value: unknown, path: IssuePath, issues: FoundIssue[]): void {
  for (const message of brokenRules(shape, value)) issues.push({ path: [...path], message })
  // Paging makes an integer of `limit: z.number()`, which the library would let be 1.5.
  const isRuledInteger = shape.kind === 'integer' && shape.rules
  if (isRuledInteger && !Number.isInteger(value))
    issues.push({ path: [...path], message: wrongTypeMessage(shape, value) })
}

function shallowCopy(value: Container): unknown {
  return Array.isArray(value) ? [...value] : { ...value }
}
