declare const intBrand: unique symbol

/**
 * A whole number. Any `number` can be assigned to it; requests and responses must hold a safe integer.
 *
 * @example
 * getAction(id: int) {}
 */
export type int = number & { readonly [intBrand]?: 'int' }
