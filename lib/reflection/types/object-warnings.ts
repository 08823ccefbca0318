import { SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import { emptyTypeWarning } from '../../manifest/type-warnings.js'
import type { TypeWarning, ObjectNode } from '../../manifest/type-node.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isHidden } from '../checker/syntax.js'
import { isBrand } from './brands.js'
import type { ContainingType } from './read-fields.js'

export function demandsMethod(type: Type): boolean {
  return type
    .getProperties()
    .some(({ flags }) => flags & SymbolFlags.Method && !(flags & SymbolFlags.Optional))
}

/** Where the fields of an object are not all that its type promises. */
export function objectWarnings(
  reflector: Reflector,
  { type, classes }: ContainingType,
  node: ObjectNode,
): TypeWarning[] {
  const members = type.getProperties()
  const only = node.json ? ({ only: 'input' } as const) : {}
  const name = (): string => reflector.checker.typeToString(type)
  if (
    members.some((each) => /^__@(?:iterator|asyncIterator|toStringTag)/.test(each.name) && isBuiltIn(each))
  ) {
    const problem = `${name()} keeps its content out of JSON's sight, as a Map, a Set or a Promise does, so that content is lost.`
    return [{ code: 'INEXACT_TYPE', problem, fix: 'Use an array or a record.', ...only }]
  }
  const isEmpty =
    !node.rest && node.fields.every(({ getter }) => getter) && members.some((each) => !isBrand(each))
  const isPlain = classes.length === 0 && !demandsMethod(type)
  if (isEmpty && !isPlain)
    return [{ ...emptyTypeWarning(name()), ...(node.fields.length > 0 ? { only: 'input' } : only) }]
  const setters = classes.length > 0 ? members.filter((each) => isPublicSetter(each, node)) : []
  return setters.map((setter) => ({
    code: 'INEXACT_TYPE',
    only: 'input',
    at: reflector.at(setter.declarations[0]!.resolve()!),
    problem: `a request does not call the setter ${setter.name}, so a value under that name is dropped.`,
    fix: 'Make it a field, or mark its getter with @ReadOnly().',
  }))
}

function isPublicSetter({ name, flags, declarations }: Symbol, node: ObjectNode): boolean {
  if (
    !(flags & SymbolFlags.SetAccessor) ||
    /^__[@#]|^#/.test(name) ||
    node.fields.some((each) => each.name === name)
  )
    return false
  const setter = declarations.find(({ kind }) => kind === SyntaxKind.SetAccessor)?.resolve()
  return setter !== undefined && !isHidden(setter)
}
