import type { MemoScope } from '../../graph/memo.js'
import { fieldMessage } from '../../rules/default-messages.js'
import type { Container } from '../../schema/shape/follow-value.js'
import type { LibraryResult, Shape } from '../../schema/shape/shape.js'
import { cutAfterIssues, issuesToKeep, isUncut } from './cut-after-issues.js'
import { explain, isFoundIssue, type LibraryValue } from './explain.js'
import { hydratedEarly } from './hydrator.js'
import { type FoundIssue, maxIssues, type IssuePath } from './issues.js'
import { LibraryOutput } from './library-output.js'
import { messageWithReason } from './own-issues.js'
import { prepareForLibrary } from './prepare-for-library.js'

type LibraryValidation = { value: unknown } | { issues: FoundIssue[] }

/**
 * Validates JSON of which schema libraries, such as Zod, validate some parts. They are asked one value at a time.
 * For valid JSON, the result is ready to be hydrated: it has a `LibraryOutput` in place of each such part.
 */
export async function validateWithLibraries(
  shape: Shape,
  json: unknown,
  scope: MemoScope,
): Promise<LibraryValidation> {
  const issues: FoundIssue[] = []
  const outputs: [IssuePath, unknown][] = []
  for (const entry of scope.run(() => explain(shape, json, maxIssues + 1))) {
    if (issues.length > maxIssues) break
    if (isFoundIssue(entry)) {
      issues.push(entry)
      continue
    }
    const result = await askLibraries(entry)
    if ('value' in result) outputs.push([entry.path, result.value])
    else issues.push(...result.issues.slice(0, maxIssues + 1))
  }
  if (issues.length > 0) return { issues }
  hydratedEarly.forgetAll(scope)
  return { value: withOutputs(json, outputs) }
}

/** Changes the JSON in place. A copy would lose the members that `readUnion` has remembered for its objects. */
function withOutputs(json: unknown, outputs: [IssuePath, unknown][]): unknown {
  // With a holder around it, the root can be replaced like any other part.
  const holder: Container = { json }
  for (const [path, output] of outputs) {
    let parent = holder
    let key: string | number = 'json'
    for (const step of path) {
      parent = parent[key] as Container
      key = step
    }
    // Unlike an assignment, this is safe for a key such as `__proto__`.
    Object.defineProperty(parent, key, { value: new LibraryOutput(output) })
  }
  return holder.json
}

/**
 * The output of the first library that accepts a value.
 * If none does, the issues are those of the first, the likeliest.
 */
async function askLibraries({ path, shapes, value }: LibraryValue): Promise<LibraryValidation> {
  let firstIssues: FoundIssue[] | undefined
  for (const shape of shapes) {
    const result = await askLibrary(shape, value, path)
    if ('value' in result) return result
    firstIssues ??= result.issues
  }
  return { issues: firstIssues! }
}

/**
 * A value with very many issues is refused on the library's word about its start. The type alone cannot refuse it,
 * since a schema such as `z.string().catch('')` takes what its type does not.
 */
async function askLibrary(shape: Shape, value: unknown, path: IssuePath): Promise<LibraryValidation> {
  const start = cutAfterIssues(shape.library!.inputType, value)
  if (start !== undefined) {
    const result = await validate(shape, start, path)
    const found = 'issues' in result ? result.issues : []
    const issues = found.filter((issue) => isUncut(issue.path.slice(path.length), start, value))
    if (issues.length > maxIssues) return { issues }
  }
  return validate(shape, value, path)
}

async function validate(shape: Shape, value: unknown, path: IssuePath): Promise<LibraryValidation> {
  const ruleIssues: FoundIssue[] = []
  const prepared = prepareForLibrary(shape, value, path, ruleIssues)
  const result = await shape.library!.validate(prepared)
  if ('value' in result && ruleIssues.length === 0) return result
  return { issues: mergeIssues(issuesOfLibrary(result, path), ruleIssues) }
}

/** `base` is the path of the value that the library was given. */
function issuesOfLibrary(result: LibraryResult, base: IssuePath): FoundIssue[] {
  if ('value' in result) return []
  if (result.issues.length === 0) return [{ path: base, message: fieldMessage('invalid') }]
  return result.issues
    .slice(0, issuesToKeep)
    .map(({ path, message }) => ({ path: [...base, ...path], message: messageWithReason(message) }))
}

/** Where the library has an issue with a part, the shape's own rules add no second one. */
function mergeIssues(libraryIssues: FoundIssue[], ruleIssues: FoundIssue[]): FoundIssue[] {
  const coveredPaths = new Set(libraryIssues.map(({ path }) => path.join()))
  return [...libraryIssues, ...ruleIssues.filter(({ path }) => !coveredPaths.has(path.join()))]
}
