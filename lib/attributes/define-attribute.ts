import { inspect } from 'node:util'
import { InvalidAttribute } from '../diagnostics/errors.js'
import { type Attributes, type Metadata, metadataOf, record } from './metadata.js'

/** A decorator for a class, in the standard style or with `experimentalDecorators`. */
export interface ClassAttribute {
  (target: abstract new (...args: never[]) => unknown, context?: ClassDecoratorContext): void
}

/** A decorator for an action, in either style. */
export interface ActionAttribute {
  (target: unknown, context: ClassMethodDecoratorContext | ClassFieldDecoratorContext): void
  (prototype: object, name: string, descriptor?: PropertyDescriptor): void
}

/** A decorator for a field, in either style, or for a parameter with `experimentalDecorators`. */
export interface FieldAttribute {
  (target: unknown, context: ClassFieldDecoratorContext | ClassAccessorDecoratorContext): void
  (prototype: object, name: string | undefined, parameter?: number): void
}

type AttributeTarget = 'class' | 'action' | 'field' | 'getter'

interface Site {
  target: string
  metadata: Metadata | undefined
  member?: string
  parameter?: number
}

function standardSite(context: DecoratorContext): Site {
  const metadata = context.metadata as Metadata | undefined
  if (context.kind === 'class') return { target: 'class', metadata }
  const member = String(context.name)
  if (context.static || context.private) return { target: 'static or private member', metadata, member }
  return { target: context.kind === 'accessor' ? 'field' : context.kind, metadata, member }
}

function legacySite(target: object, key: unknown, detail: unknown): Site {
  if (typeof target === 'function') {
    const isClass = key === undefined && detail === undefined
    return {
      target: isClass ? 'class' : 'static member or constructor parameter',
      metadata: metadataOf(target),
    }
  }
  const site = { metadata: metadataOf(target.constructor), member: String(key) }
  if (typeof detail === 'number') return { ...site, target: 'field', parameter: detail }
  return { ...site, target: typeof (detail as PropertyDescriptor)?.value === 'function' ? 'method' : 'field' }
}

export function defineAttribute<Kind extends keyof Attributes>(
  name: string,
  targets: AttributeTarget[],
  kind: Kind,
  ...values: Attributes[Kind][]
): ClassAttribute & ActionAttribute & FieldAttribute {
  return (first: unknown, second?: unknown, third?: unknown): void => {
    const isStandard = typeof second === 'object' && second !== null
    const { target, metadata, member, parameter } = isStandard
      ? standardSite(second as DecoratorContext)
      : legacySite(first as object, second, third)
    // An action is a method, or a field that holds an arrow function.
    const fits =
      targets.includes(target as AttributeTarget) ||
      (targets.includes('action') && /^(?:method|field)$/.test(target))
    if (!fits) {
      const found = `the ${target}${member ? ` ${member}` : ''}`
      throw new InvalidAttribute(`@${name}`, `belongs on a public ${targets.join(' or ')}, not on ${found}.`)
    }
    if (!metadata) {
      throw new InvalidAttribute(
        `@${name}`,
        'got no decorator metadata. Use TypeScript 5.2 or later, or `experimentalDecorators`.',
      )
    }
    record(
      metadata,
      values.map((value) => ({ kind, value, member, parameter })),
    )
  }
}

export function expectArgument(name: string, holds: boolean, expected: string, actual: unknown): void {
  if (!holds)
    throw new InvalidAttribute(`@${name}`, `takes ${expected}, not ${inspect(actual, { depth: 1 })}.`)
}

export function expectOptions(name: string, options: unknown, known: string[]): void {
  const holds =
    typeof options === 'object' &&
    options !== null &&
    Object.keys(options).every((key) => known.includes(key))
  expectArgument(name, holds, `{ ${known.join(', ')} }`, options)
}

/** Without its parentheses, an attribute that needs no argument would be taken for the decorator, and do nothing. */
export function expectParentheses(name: string, given: IArguments, most: number): void {
  if (given.length > most) throw new InvalidAttribute(`@${name}`, `needs parentheses: write @${name}().`)
}

export const isName = (value: unknown): boolean => typeof value === 'string' && value !== ''
