import type { TSchema } from '@sinclair/typebox'
import { formatMessage } from '../../rules/default-messages.js'
import { reachable } from '../../schema/shape/reachable.js'
import type { Field, ObjectShape, Shape } from '../../schema/shape/shape.js'
import { compileSchema } from '../../schema/typebox/compile-schema.js'
import { compileHydrator } from './hydrator.js'
import { type Issue, issuesOf } from './issues.js'
import { validationSchema } from './validation-schema.js'

/** What an action gets, or why the request is refused. */
export type Reading = { value: unknown } | { issues: Issue[] }

/** Whether a schema library has a say in this shape, and so `read` may give a promise. */
export function mayWait(shape: Shape): boolean {
  return reachable(shape).some(({ external }) => external)
}

/** Validates and hydrates the JSON of one shape. Its code is compiled on first use, which keeps start-up short. */
class InputChecker {
  readonly schema: TSchema
  #isValid: ((json: unknown) => boolean) | undefined
  #hydrate: ((json: unknown) => unknown) | undefined

  constructor(readonly shape: Shape) {
    this.schema = validationSchema(shape)
  }

  read(json: unknown, root: string): Reading | Promise<Reading> {
    const issues = this.issues(json, root)
    return issues ? { issues } : { value: this.hydrate(json) }
  }

  /** Nothing, if the value is valid. `root` is what messages call the value as a whole. */
  issues(json: unknown, root: string): Issue[] | undefined {
    if ((this.#isValid ??= compileSchema(this.schema, hasInheritedName(this.shape)))(json)) return undefined
    const issues = issuesOf(this.shape, json, root)
    return issues.length > 0 ? issues : [{ path: [], text: formatMessage('invalid', { field: root }) }]
  }

  hydrate(json: unknown): unknown {
    return (this.#hydrate ??= compileHydrator(this.shape))(json)
  }
}

function hasInheritedName(root: Shape): boolean {
  return reachable(root).some(
    (shape) => shape.kind === 'object' && shape.fields.some(({ name }) => name in Object.prototype),
  )
}

const checkers = new WeakMap<Shape, InputChecker>()

export function checkerFor(shape: Shape): InputChecker {
  if (!checkers.has(shape)) checkers.set(shape, new InputChecker(shape))
  return checkers.get(shape)!
}

const simpleObjects = new Map<string, ObjectShape>()

/** Most actions take the same `id`, or `page` and `limit`. One shape serves them all, and so one compiled validator. */
export function sharedForm(object: ObjectShape): ObjectShape {
  const isSimple = ({ shape, absent, validators }: Field): boolean =>
    /^(?:string|integer|boolean)$/.test(shape.kind) &&
    !validators &&
    !(shape.external ?? shape.decode ?? shape.refinements) &&
    (typeof absent === 'string' || 'value' in absent) &&
    (shape.rules ?? []).every(({ exact }) => exact)
  const isSpecial = object.instance ?? object.external ?? object.decode ?? object.refinements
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
