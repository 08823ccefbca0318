import type { ObjectShape, Shape } from '../schema/shape/shape.js'

/**
 * Collects the source of a codec, with one function for each object or list, and compiles it. Whatever an app wrote
 * enters the source only through `literal` or `constant`, so a field's name can never become code.
 *
 * The compiled source has this form:
 *
 *     'use strict'
 *     const c0 = constants[0]
 *     function f0(v) { … c0(v["name"]) … }
 *     return (v) => f0(v)
 *
 * By convention, `v` is a function's argument, `x` one part of it, and `o` the object that is being made.
 */
export class GeneratedCode {
  readonly #constants: unknown[] = []
  readonly #functionNames = new Map<Shape, string>()
  readonly #functions: string[] = []

  /** The name, such as `c0`, by which the source can use a value of this process. */
  constant(value: unknown): string {
    const index = this.#constants.indexOf(value)
    if (index !== -1) return `c${index}`
    this.#constants.push(value)
    return `c${this.#constants.length - 1}`
  }

  /** A call of a function of this process, such as `c0(x)`. The arguments are source. */
  call(callee: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.constant(callee)}(${args.join(', ')})`
  }

  /**
   * A call of a shape's own function, such as `f0(x)`. `body` is only asked for that function's statements the first
   * time, and may call the function itself, as for a recursive type.
   */
  callFunctionOf(shape: Shape, argument: string, body: () => string): string {
    if (!this.#functionNames.has(shape)) {
      const name = `f${this.#functionNames.size}`
      this.#functionNames.set(shape, name)
      this.#functions.push(`function ${name}(v) {\n${body()}\n}`)
    }
    return `${this.#functionNames.get(shape)}(${argument})`
  }

  /** Compiles the function that gives `expression` for its argument `v`. */
  finish<Result>(expression: string): (value: unknown) => Result {
    const constants = this.#constants.map((_, index) => `const c${index} = constants[${index}]`)
    const source = ["'use strict'", ...constants, ...this.#functions, `return (v) => ${expression}`].join(
      '\n',
    )
    return new Function('constants', source)(this.#constants)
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
