import type { Literal, ObjectShape, Shape } from '../schema/shape/shape.js'

type GeneratedFunction = (value: unknown) => unknown

/** Writes the statements of a shape's function, with the `GeneratedCode` that they will be compiled in. */
export type FunctionBody = (code: GeneratedCode) => string

/** The functions of one codec, such as the check, by shape. All the types and actions of an app share them. */
export class CompiledFunctions {
  readonly #byShape = new WeakMap<Shape, GeneratedFunction>()

  get(shape: Shape, body: FunctionBody): GeneratedFunction {
    if (!this.#byShape.has(shape)) {
      const code = new GeneratedCode(this)
      this.#byShape.set(shape, code.compile(body(code)))
    }
    return this.#byShape.get(shape)!
  }
}

/**
 * Collects the source of one function, and compiles it. Whatever an app wrote enters the source only through
 * `literal` or `constant`, so a field's name can never become code.
 *
 * Each object or list has a function of its own, which is compiled when a value first reaches it. So a request pays
 * for the types that it uses, and not for the thousands that those may lead to. The compiled source has this form:
 *
 *     'use strict'
 *     const c0 = constants[0]
 *     let f0
 *     return function (v) { … (f0 ??= c0())(v["owner"]) … }
 *
 * By convention, `v` is a function's argument, `x` one part of it, and `o` the object that is being made.
 */
export class GeneratedCode {
  readonly #constantNames = new Map<unknown, string>()
  readonly #functionSources = new Map<Shape, string>()

  constructor(private readonly functions = new CompiledFunctions()) {}

  /** The name, such as `c0`, by which the source can use a value of this process. */
  constant(value: unknown): string {
    if (!this.#constantNames.has(value)) this.#constantNames.set(value, `c${this.#constantNames.size}`)
    return this.#constantNames.get(value)!
  }

  /** A call of a function of this process, such as `c0(x)`. The arguments are source. */
  call(callee: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.constant(callee)}(${args.join(', ')})`
  }

  /** The expression for a shape's own function. The comments of the codecs shorten it to `f0`. */
  functionOf(shape: Shape, body: FunctionBody): string {
    if (!this.#functionSources.has(shape)) {
      const { functions } = this
      const compile = this.call(() => functions.get(shape, body))
      this.#functionSources.set(shape, `(f${this.#functionSources.size} ??= ${compile})`)
    }
    return this.#functionSources.get(shape)!
  }

  /** A call of a shape's own function, such as `f0(x)`. */
  callFunctionOf(shape: Shape, argument: string, body: FunctionBody): string {
    return `${this.functionOf(shape, body)}(${argument})`
  }

  /** Compiles the function that gives `expression` for its argument `v`. */
  finish<Result>(expression: string): (value: unknown) => Result {
    return this.compile(`return ${expression}`) as (value: unknown) => Result
  }

  /** Compiles the function of `v` that has these statements. */
  compile(statements: string): GeneratedFunction {
    const constants = [...this.#constantNames.values()].map(
      (name, index) => `const ${name} = constants[${index}]`,
    )
    const variables = Array.from(this.#functionSources, (_, index) => `let f${index}`)
    const source = ["'use strict'", ...constants, ...variables, 'return function (v) {', statements, '}']
    return new Function('constants', source.join('\n'))([...this.#constantNames.keys()])
  }
}

export function lines(...statements: string[]): string {
  return statements.join('\n')
}

/** The source of a JSON scalar. */
export function literal(value: string | number | boolean | null): string {
  return JSON.stringify(value)
}

/**
 * The source that reads a property of `v`, such as `v["name"]`. For a name such as `constructor`, which every object
 * inherits, only an own property counts. `ownOnly` asks the same for any name.
 */
export function property(name: string, ownOnly = false): string {
  const access = `v[${literal(name)}]`
  const mustBeOwn = ownOnly || name in Object.prototype
  if (!mustBeOwn) return access
  return `(Object.hasOwn(v, ${literal(name)}) ? ${access} : undefined)`
}

/** The source that tests for an object which is no array. */
export function isObjectTest(value: string): string {
  return `typeof ${value} === 'object' && ${value} !== null && !Array.isArray(${value})`
}

/** More values than this are looked up in a set. */
export const mostComparisons = 8

/** The source that tests for one of some literals. */
export function oneOfTest(code: GeneratedCode, values: Literal[], value: string): string {
  if (values.length > mostComparisons) return `${code.constant(new Set(values))}.has(${value})`
  const comparisons = values.map((each) => `${value} === ${literal(each)}`)
  return `(${comparisons.join(' || ') || 'false'})`
}

/** The names of an object's fields, the withheld ones too. Its index signature takes none of these keys. */
export function declaredNames({ fields, withheld = [] }: ObjectShape): string[] {
  return [...fields, ...withheld].map(({ name }) => name)
}

/**
 * A loop that runs `statement` for each `key` of `v` that is none of `names`, and that matches `keyPattern`:
 *
 *     for (const key of Object.keys(v)) {
 *       if (c0.has(key) || !c1.test(key)) continue
 *       …
 *     }
 */
export function forOtherKeys(
  code: GeneratedCode,
  names: string[],
  keyPattern: string | undefined,
  statement: string,
): string {
  const reasonsToSkip: string[] = []
  if (names.length > 0) reasonsToSkip.push(`${code.constant(new Set(names))}.has(key)`)
  if (keyPattern) reasonsToSkip.push(`!${code.constant(new RegExp(keyPattern, 'u'))}.test(key)`)

  const loop = ['for (const key of Object.keys(v)) {']
  if (reasonsToSkip.length > 0) loop.push(`if (${reasonsToSkip.join(' || ')}) continue`)
  return lines(...loop, statement, '}')
}
