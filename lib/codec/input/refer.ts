import { fieldMessage } from '../../rules/default-messages.js'
import { memberFor, partsOf } from '../../schema/shape/follow-value.js'
import { reachable } from '../../schema/shape/reachable.js'
import type { Shape, LibraryResult } from '../../schema/shape/shape.js'
import { explain, type Finding, isFinding, type Path, type Referral } from './explain.js'
import { hydratorOf } from './hydrator.js'
import { maxIssues } from './issues.js'
import { Judged } from './judged.js'
import { brokenRules, isWellFormed, refusal, wrongType } from './leaf-problems.js'

type Data = Record<string | number, unknown>
type Outcome = { value: unknown } | { findings: Finding[] }

/** Asks the schema libraries in a shape, one value at a time. It gives JSON that is ready to be hydrated. */
export async function referToLibraries(shape: Shape, json: unknown): Promise<Outcome> {
  const findings: Finding[] = []
  const accepted: [Path, unknown][] = []
  for (const entry of explain(shape, json, maxIssues + 1)) {
    if (findings.length > maxIssues) break
    const outcome = isFinding(entry) ? { findings: [entry] } : await decide(entry)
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
    Object.defineProperty(parent, last, { value: new Judged(value) })
  }
  return { value: holder.json }
}

async function decide({ path, shapes, value }: Referral): Promise<Outcome> {
  let first: Finding[] | undefined
  for (const shape of shapes) {
    const findings: Finding[] = []
    const prepared = needsPreparing(shape) ? prepare(shape, value, path, shape, findings) : value
    const verdict = await shape.external!.validate(prepared)
    if ('value' in verdict && findings.length === 0) return verdict
    const theirs = findingsOf(verdict, path)
    const blamed = new Set(theirs.map((each) => each.path.join()))
    first ??= [...theirs, ...findings.filter((each) => !blamed.has(each.path.join()))]
  }
  return { findings: first! }
}

function findingsOf(verdict: LibraryResult, at: Path): Finding[] {
  if ('value' in verdict) return []
  if (verdict.issues.length === 0) return [{ path: at, problem: fieldMessage('invalid') }]
  return verdict.issues
    .slice(0, maxIssues + 1)
    .map(({ path, message }) => ({ path: [...at, ...path], problem: refusal(message) }))
}

const needs = new WeakMap<Shape, boolean>()

function needsPreparing(root: Shape): boolean {
  const hasWork = ({ kind, rules }: Shape): boolean => kind in textShapes || Boolean(rules?.length)
  if (!needs.has(root)) needs.set(root, root.external!.rejectsUnknownFields || reachable(root).some(hasWork))
  return needs.get(root)!
}

/**
 * The value as the library takes it: with a `Date`, a bigint or bytes where its schema wants one, which JSON cannot
 * carry. On the way it notes what breaks the app's own rules, such as the bounds of `limit`.
 */
function prepare(described: Shape, value: unknown, path: Path, root: Shape, findings: Finding[]): unknown {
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
    if (!part && root.external!.rejectsUnknownFields && shape.kind === 'object' && shape.closed)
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
