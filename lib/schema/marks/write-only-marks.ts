import { types } from 'node:util'
import type { Class } from '../../../types/class.js'
import { attributesByClass, membersWith } from '../../attributes/metadata.js'
import type { MarkedFields, MarkedType } from '../../manifest/type-node.js'
import { describeModel, type ModelDescription } from '../shape/model-description.js'

/** A class whose source shows write-only fields, and the ways to know it at run time. */
export interface MarkedClass extends MarkedFields {
  /** The running class, if it has been imported. */
  running?: Class
  /** Its name, unless that may be another class's. */
  name?: string
  /** Where another class has that name too: the fields that an instance of this one has. */
  required?: string[]
}

/** The fields that no response takes from the instances of one class. */
export interface InstanceMarks {
  writeOnly: ReadonlySet<string>
  /** If this is set, every other property is write-only, even one that the class does not declare. */
  exposed?: ReadonlySet<string>
  /** Those of `writeOnly` that a `toJSON` may send, if it has changed them. */
  transformed: readonly string[]
}

type MaybeModel = Class & { [describeModel]?(): ModelDescription }

const errorFields = ['stack', 'cause']

/** Tells the write-only fields of a value from the value itself, whatever type the code gives it. */
export class WriteOnlyMarks {
  readonly #classes: readonly MarkedClass[]
  readonly #byPrototype: WeakMap<object, InstanceMarks | null>

  /** `copies` has the types whose plain copies, such as `{ ...user }`, are known by their keys. */
  constructor(
    classes: readonly MarkedClass[],
    readonly copies: readonly MarkedType[] = [],
    byPrototype = new WeakMap<object, InstanceMarks | null>(),
  ) {
    this.#classes = classes
    this.#byPrototype = byPrototype
  }

  /** The same marks, for an action whose code handles these types. */
  withCopies(copies: readonly MarkedType[] | undefined): WriteOnlyMarks {
    return copies ? new WriteOnlyMarks(this.#classes, copies, this.#byPrototype) : this
  }

  /** The marks of a value's class and of its base classes. Null if there are none. */
  ofInstance(value: object): InstanceMarks | null {
    const prototype: object | null = Object.getPrototypeOf(value)
    if (prototype === null || prototype === Object.prototype) return null
    const known = this.#byPrototype.get(prototype)
    if (known !== undefined) return known
    const marks = this.#findMarks(value)
    if (!this.#dependsOnFields(value)) this.#byPrototype.set(prototype, marks)
    return marks
  }

  /** The write-only keys of an object that has all the other fields of a marked type, as `{ ...user }` has. */
  ofCopy(value: object, { mayBeTransformed = false } = {}): string[] {
    const has = (name: string): boolean => Object.hasOwn(value, name)
    return this.copies
      .filter(({ writeOnly, required }) => writeOnly.some(has) && required.every(has))
      .flatMap(({ writeOnly, transformed = [] }) =>
        mayBeTransformed ? writeOnly.filter((name) => !transformed.includes(name)) : writeOnly,
      )
      .filter(has)
  }

  /** Whether the instance's own fields have told its class from a namesake, so that the next one may differ. */
  #dependsOnFields(instance: object): boolean {
    const names = classesOf(instance).map(({ name }) => name)
    return this.#classes.some(({ name, required }) => required !== undefined && names.includes(name!))
  }

  #findMarks(instance: object): InstanceMarks | null {
    const chain = classesOf(instance)
    const fromSource = chain.flatMap((each) =>
      this.#classes.filter((marked) => isSameClass(marked, each, instance)),
    )
    const isError = instance instanceof Error || types.isNativeError(instance)
    const writeOnly = new Set([
      ...fromSource.flatMap((marked) => marked.writeOnly),
      ...writeOnlyAttributes(chain[0]),
      ...hiddenColumns(chain[0]),
      ...(isError ? errorFields : []),
    ])
    const exposed = fromSource.find((marked) => marked.exposed)?.exposed
    const transformed = fromSource.flatMap((marked) => marked.transformed ?? [])
    if (exposed) return { writeOnly, transformed, exposed: new Set(exposed) }
    return writeOnly.size > 0 ? { writeOnly, transformed } : null
  }
}

/** Whether the marks of an instance keep this key out of responses. */
export function isWriteOnly(marks: InstanceMarks | null, instance: object, key: string): boolean {
  if (!marks) return false
  if (marks.writeOnly.has(key)) return true
  return marks.exposed !== undefined && !marks.exposed.has(key) && key in instance
}

/** An object's class, and then its base classes. */
function classesOf(instance: object): Class[] {
  const prototype: object | null = Object.getPrototypeOf(instance)
  if (!prototype) return []
  const own: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value
  const bases = classesOf(prototype)
  return typeof own === 'function' ? [own as Class, ...bases] : bases
}

function isSameClass(
  { running, name, required = [] }: MarkedClass,
  candidate: Class,
  instance: object,
): boolean {
  if (candidate === running) return true
  return name !== undefined && candidate.name === name && required.every((field) => field in instance)
}

function writeOnlyAttributes(owner: Class | undefined): string[] {
  if (!owner) return []
  return membersWith(owner, ['access']).filter((member) =>
    attributesByClass(owner, 'access', { member }).flat().includes('writeOnly'),
  )
}

function hiddenColumns(owner: MaybeModel | undefined): string[] {
  return owner?.[describeModel]?.().hidden ?? []
}
