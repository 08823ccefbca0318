import { fieldMessage } from '../../rules/default-messages.js'
import { memberFor, partsOf } from '../../schema/shape/follow-value.js'
import { reachable } from '../../schema/shape/reachable.js'
import type { Shape, LibraryResult } from '../../schema/shape/shape.js'
import { explain, type FoundIssue, isFoundIssue, type ValuePath, type LibraryValue } from './explain.js'
import { hydratorOf } from './hydrator.js'
import { maxIssues } from './issues.js'
import { LibraryOutput } from './library-output.js'
import { brokenRules, isWellFormed, messageWithReason, wrongType } from './own-issues.js'

type Data = Record<string | number, unknown>
type LibraryValidation = { value: unknown } | { findings: FoundIssue[] }

/** Asks the schema libraries in a shape, one value at a time. It gives JSON that is ready to be hydrated. */
export async function validateWithLibraries(shape: Shape, json: unknown): Promise<LibraryValidation> {
  const findings: FoundIssue[] = []
  const accepted: [ValuePath, unknown][] = []
  for (const entry of explain(shape, json, maxIssues + 1)) {
    if (findings.length > maxIssues) break
    const outcome = isFoundIssue(entry) ? { findings: [entry] } : await decide(entry)
    if ('value' in outcome) accepted.push([entry.path, outcome.value])
    else findings.push(...outcome.findings.slice(0, maxIssues + 1))
  }
  if (findings.length > 0) return { findings }
  const holder: Data = { json }
  for (const [path, value] of accepted) {
    const steps = ['json', ...path]
    const last = steps.pop()!
    const parent = steps.reduce((data, step) => data[step] as Data, holder)
    // In place, since the members chosen for unions are remembered by their values.
    Object.defineProperty(parent, last, { value: new LibraryOutput(value) })
  }
  return { value: holder.json }
}

async function decide({ path, shapes, value }: LibraryValue): Promise<LibraryValidation> {
  let first: FoundIssue[] | undefined
  for (const shape of shapes) {
    const findings: FoundIssue[] = []
    const prepared = needsPreparing(shape) ? prepare(shape, value, path, shape, findings) : value
    const verdict = await shape.library!.validate(prepared)
    if ('value' in verdict && findings.length === 0) return verdict
    const theirs = findingsOf(verdict, path)
    const blamed = new Set(theirs.map((each) => each.path.join()))
    first ??= [...theirs, ...findings.filter((each) => !blamed.has(each.path.join()))]
  }
  return { findings: first! }
}

function findingsOf(verdict: LibraryResult, at: ValuePath): FoundIssue[] {
  if ('value' in verdict) return []
  if (verdict.issues.length === 0) return [{ path: at, problem: fieldMessage('invalid') }]
  return verdict.issues
    .slice(0, maxIssues + 1)
    .map(({ path, message }) => ({ path: [...at, ...path], problem: messageWithReason(message) }))
}

const needs = new WeakMap<Shape, boolean>()

function needsPreparing(root: Shape): boolean {
  const hasWork = ({ kind, rules }: Shape): boolean => kind in textShapes || Boolean(rules?.length)
  if (!needs.has(root)) needs.set(root, root.library!.rejectsUnknownFields || reachable(root).some(hasWork))
  return needs.get(root)!
}

/**
 * The value as the library takes it: with a `Date`, a bigint or bytes where its schema wants one, which JSON cannot
 * carry. On the way it notes what breaks the app's own rules, such as the bounds of `limit`.
 */
function prepare(
  described: Shape,
  value: unknown,
  path: ValuePath,
  root: Shape,
  findings: FoundIssue[],
): unknown {
  const shape = memberFor(described, value)
  if (!shape || findings.length > maxIssues) return value
  const isText = shape.kind in textShapes
  if (isText && !isWellFormed(shape, value as string)) return value
  const own = isText ? hydratorOf(textShapes[shape.kind as 'date'])(value) : value
  for (const each of brokenRules(shape, shape.kind === 'bigint' ? own : value))
    findings.push({ path, problem: each })
  if (shape.kind === 'integer' && shape.rules && !Number.isInteger(value))
    findings.push({ path, problem: wrongType(shape, value) })
  let result = own
  for (const [key, part] of partsOf(shape, value)) {
    const sent = (value as Data)[key]
    if (!part && root.library!.rejectsUnknownFields && shape.kind === 'object' && shape.closed)
      findings.push({ path: [...path, key], problem: fieldMessage('unknownField') })
    const prepared = part ? prepare(part, sent, [...path, key], root, findings) : sent
    if (prepared === sent) continue
    if (result === value) result = Array.isArray(value) ? [...value] : { ...(value as Data) }
    Object.defineProperty(result, key, { value: prepared })
  }
  return result
}

const textShapes: Record<'date' | 'bigint' | 'bytes', Shape> = {
  date: { kind: 'date' },
  bigint: { kind: 'bigint' },
  bytes: { kind: 'bytes' },
}
