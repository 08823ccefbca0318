import type { TSchema } from '@sinclair/typebox'
import { MemoScope } from '../../graph/memo.js'
import { isAsync } from '../../schema/shape/reachable.js'
import type { Shape } from '../../schema/shape/shape.js'
import { validityTest } from './check.js'
import { explain, isFoundIssue } from './explain.js'
import { hydratorOf } from './hydrator.js'
import { type Issue, issuesOf, maxIssues } from './issues.js'
import { validateWithLibraries } from './validate-with-libraries.js'
import { validationSchema } from './validation-schema.js'

/** What an action gets, or why the request is refused. */
export type InputResult = { value: unknown } | { issues: Issue[] }

/** Validates and hydrates the JSON of one shape. Its code is compiled on first use, which keeps start-up short. */
class InputChecker {
  readonly schema: TSchema
  #isAsync: boolean | undefined
  #isValid: ((json: unknown) => boolean) | undefined
  #hydrate: ((json: unknown) => unknown) | undefined

  constructor(readonly shape: Shape) {
    this.schema = validationSchema(shape)
  }

  /**
   * `root` is what messages call the value as a whole, such as `body`.
   * The result is a promise only if the shape `isAsync`.
   */
  read(json: unknown, root: string): InputResult | Promise<InputResult> {
    this.#isAsync ??= isAsync(this.shape)
    if (this.#isAsync) return this.#readWithLibraries(json, root)
    return new MemoScope().run(() => this.#readAtOnce(json, root))
  }

  #readAtOnce(json: unknown, root: string): InputResult {
    this.#isValid ??= validityTest(this.shape)
    if (this.#isValid(json)) return { value: this.#hydrated(json) }

    // One issue more than is shown tells that there are more.
    const found = explain(this.shape, json, maxIssues + 1).filter(isFoundIssue)
    return { issues: issuesOf(found, root) }
  }

  #hydrated(json: unknown): unknown {
    this.#hydrate ??= hydratorOf(this.shape)
    return this.#hydrate(json)
  }

  async #readWithLibraries(json: unknown, root: string): Promise<InputResult> {
    const scope = new MemoScope()
    const result = await validateWithLibraries(this.shape, json, scope)
    if ('value' in result) return { value: scope.run(() => this.#hydrated(result.value)) }
    return { issues: issuesOf(result.issues, root) }
  }
}

const checkersByShape = new WeakMap<Shape, InputChecker>()

/** Actions that take the same shape share its checker, and so its compiled code. */
export function checkerFor(shape: Shape): InputChecker {
  if (!checkersByShape.has(shape)) checkersByShape.set(shape, new InputChecker(shape))
  return checkersByShape.get(shape)!
}
