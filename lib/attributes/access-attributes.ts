import { defineAttribute, expectParentheses, type FieldAttribute } from './define-attribute.js'

/** A decorator for a field or a getter, in either style. */
export interface ReadOnlyAttribute extends FieldAttribute {
  (target: unknown, context: ClassGetterDecoratorContext): void
  (prototype: object, name: string, descriptor: PropertyDescriptor): void
}

/**
 * Keeps a field out of requests. On a getter, it adds the getter's value to responses.
 *
 * @example
 * class Account { @ReadOnly() id!: int }
 */
export function ReadOnly(): ReadOnlyAttribute {
  expectParentheses('ReadOnly', arguments, 0)
  return defineAttribute('ReadOnly', ['field', 'getter'], 'access', 'readOnly') as ReadOnlyAttribute
}

/**
 * Keeps a field out of responses.
 *
 * @example
 * class Account { @WriteOnly() password!: string }
 */
export function WriteOnly(): FieldAttribute {
  expectParentheses('WriteOnly', arguments, 0)
  return defineAttribute('WriteOnly', ['field'], 'access', 'writeOnly')
}
