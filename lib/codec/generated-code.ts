import type { ObjectShape, Shape } from '../schema/shape/shape.js'

/**
 * Builds one function for each shape. Nothing that an app wrote enters the code except through `literal`
 * or `constant`, so a field's name stays text.
 */
export class GeneratedCode {
  readonly #constants: unknown[] = []
  readonly #names = new Map<Shape, string>()
  readonly #functions: string[] = []

  constant(value: unknown): string {
    const known = this.#constants.indexOf(value)
    return `c${known === -1 ? this.#constants.push(value) - 1 : known}`
  }

  /** The name of the shape's function. `body` may refer to it, and sees its argument as `v`. */
  functionFor(shape: Shape, body: () => string): string {
    let name = this.#names.get(shape)
    if (name) return name
    this.#names.set(shape, (name = `f${this.#names.size}`))
    this.#functions.push(`function ${name}(v) {\n${body()}\n}`)
    return name
  }

  /** The function that gives `expression` for its argument `v`. */
  finish<Result>(expression: string): (value: unknown) => Result {
    const constants = this.#constants.map((_, index) => `const c${index} = constants[${index}]`)
    const source = ["'use strict'", ...constants, ...this.#functions, `return (v) => ${expression}`].join(
      '\n',
    )
    return new Function('constants', source)(this.#constants)
  }
}

export function literal(value: string | number | boolean | null): string {
  return JSON.stringify(value)
}

/** Reads a property of `v`. A plain object has no `constructor` or `toString` of its own. */
export function property(name: string, ownOnly = false): string {
  const access = `v[${literal(name)}]`
  return ownOnly || name in Object.prototype
    ? `(Object.hasOwn(v, ${literal(name)}) ? ${access} : undefined)`
    : access
}

/** The keys of an object that never belong to the open part of a record. */
export function declaredNames({ fields, withheld = [] }: ObjectShape): string[] {
  return [...fields, ...withheld].map(({ name }) => name)
}

/** Runs `statement` for each `key` of `v` that belongs to the open part of a record. */
export function forOtherKeys(
  code: GeneratedCode,
  names: string[],
  keyPattern: string | undefined,
  statement: string,
): string {
  const tests = [
    ...(names.length > 0 ? [`${code.constant(new Set(names))}.has(key)`] : []),
    ...(keyPattern ? [`!${code.constant(new RegExp(keyPattern, 'u'))}.test(key)`] : []),
  ]
  return `for (const key of Object.keys(v)) {\n${tests.length > 0 ? `if (${tests.join(' || ')}) continue\n` : ''}${statement}\n}`
}
