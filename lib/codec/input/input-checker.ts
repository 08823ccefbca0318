import type { TSchema } from '@sinclair/typebox'
import { isAsync } from '../../schema/shape/reachable.js'
import type { Field, ObjectShape, Shape } from '../../schema/shape/shape.js'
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

  /** `root` is what messages call the value as a whole. It gives a promise only if the shape `isAsync`. */
  read(json: unknown, root: string): InputResult | Promise<InputResult> {
    if ((this.#isAsync ??= isAsync(this.shape))) return this.#refer(json, root)
    if ((this.#isValid ??= validityTest(this.shape))(json)) return { value: this.#hydrated(json) }
    return { issues: issuesOf(explain(this.shape, json, maxIssues + 1).filter(isFoundIssue), root) }
  }

  #hydrated(json: unknown): unknown {
    return (this.#hydrate ??= hydratorOf(this.shape))(json)
  }

  async #refer(json: unknown, root: string): Promise<InputResult> {
    const outcome = await validateWithLibraries(this.shape, json)
    return 'value' in outcome
      ? { value: this.#hydrated(outcome.value) }
      : { issues: issuesOf(outcome.findings, root) }
  }
}

const checkers = new WeakMap<Shape, InputChecker>()

export function checkerFor(shape: Shape): InputChecker {
  if (!checkers.has(shape)) checkers.set(shape, new InputChecker(shape))
  return checkers.get(shape)!
}

const simpleObjects = new Map<string, ObjectShape>()

/** Most actions take the same `id`, or `page` and `limit`. One shape serves them all, and so one compiled validator. */
export function sharedShape(object: ObjectShape): ObjectShape {
  const isSimple = ({ shape, absent, validators }: Field): boolean =>
    /^(?:string|integer|boolean)$/.test(shape.kind) &&
    !validators &&
    !(shape.library ?? shape.decode ?? shape.refinements) &&
    (typeof absent === 'string' || 'value' in absent) &&
    (shape.rules ?? []).every(({ exact }) => exact)
  const isSpecial = object.instance ?? object.library ?? object.decode ?? object.refinements
  if (isSpecial || object.rules || object.rest || !object.fields.every(isSimple)) return object
  const key = JSON.stringify(
    object.fields.map(({ name, shape, absent }) => [
      name,
      shape.kind,
      absent,
      shape.rules?.map((rule) => [rule.keywords, rule.message('')]),
    ]),
  )
  if (!simpleObjects.has(key)) simpleObjects.set(key, object)
  return simpleObjects.get(key)!
}
