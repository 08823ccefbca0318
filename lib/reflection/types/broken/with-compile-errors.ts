import type { Node } from 'typescript/ast'
import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import { hasOpenPart } from '../../../manifest/parts-of-answers.js'
import type { TypeNode, TypeWarning } from '../../../manifest/type-node.js'
import { typeArgumentsOf } from '../../checker/kept-answers.js'
import type { Reflector } from '../../checker/reflector.js'
import { isGeneric } from '../../checker/syntax.js'
import { appDeclaration } from '../../names/app-code.js'
import { clashesOfField } from './clashes.js'
import type { CompileError } from './compile-error.js'
import { errorsAt } from './errors-at.js'
import { errorsBehind } from './errors-behind.js'

// The compiler makes some type of any code: `Pick<User, 'gone'>` takes any JSON, and a field vanishes with its colon.
// Checking every file would take as long as `tsc`. So this folder follows each type that is read to the code that
// gives it (type-sources.ts), and looks there for the signs of an error (errors-at.ts).

/**
 * Marks the node of a parameter or an answer as broken, if an error has changed its type. `source` is the declaration
 * or the expression that has this type.
 */
export function withCompileErrors(reflector: Reflector, node: TypeNode, type: Type, source?: Node): TypeNode {
  const controller = isGeneric(source) ? reflector.controller : undefined
  return marked(reflector, node, errorsBehind(reflector, startsOf(reflector, type, source), controller))
}

/** The same for a field or a `toJSON`. Its object is stored once for all controllers, so the one being read has no say. */
export function withMemberErrors(reflector: Reflector, node: TypeNode, type: Type, member: Symbol): TypeNode {
  const declarations = member.declarations.flatMap((handle) => appDeclaration(handle) ?? [])
  const starts = declarations.flatMap((declaration) => startsOf(reflector, type, declaration))
  return marked(reflector, node, [
    ...declarations.flatMap((declaration) => errorsAt(reflector, declaration)),
    ...clashesOfField(reflector, member),
    ...errorsBehind(reflector, starts),
  ])
}

/** The same for code that is known to give the type. */
export function withErrorsBehind(reflector: Reflector, node: TypeNode, sources: Node[]): TypeNode {
  return marked(reflector, node, errorsBehind(reflector, sources))
}

/** Following an expression takes many questions. Most have a type such as `User[]`, which names its own declaration. */
function startsOf(reflector: Reflector, type: Type, source: Node | undefined): Node[] {
  const isAnnotated = (source as { type?: Node } | undefined)?.type !== undefined
  if (isAnnotated) return [source!]
  const parts = new Set([type])
  const starts = new Set<Node>()
  for (const part of parts) {
    if (source && isComputed(part)) starts.add(source)
    if (!(part.flags & (TypeFlags.Object | TypeFlags.UnionOrIntersection))) continue
    const symbols = [part.getAliasSymbol(), part.isMappedType() ? undefined : part.getSymbol()]
    for (const handle of symbols.flatMap((symbol) => symbol?.declarations ?? [])) {
      const declaration = appDeclaration(handle)
      if (declaration) starts.add(declaration)
    }
    for (const inner of partsOf(reflector, part)) parts.add(inner)
  }
  return [...starts]
}

function isComputed(type: Type): boolean {
  return Boolean(type.flags & (TypeFlags.Any | TypeFlags.Unknown)) || type.isMappedType()
}

function partsOf(reflector: Reflector, type: Type): readonly Type[] {
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes()
  if (type.isClassOrInterface()) return []
  return type.isTypeReference() ? typeArgumentsOf(reflector, type) : type.getAliasTypeArguments()
}

function marked(reflector: Reflector, node: TypeNode, found: CompileError[]): TypeNode {
  if (found.length === 0 || isCheckedByLibrary(reflector, node)) return node
  const isOpen = hasOpenPart(node, reflector.manifest) || holdsUnreadable(node)
  const errors = found.filter(({ effect }) => effect !== 'value' || isOpen)
  if (errors.length === 0) return node
  if (holdsUnreadable(node)) return withCause(node, causeText(errors))

  const { doubts: earlier = [] } = node
  // A field of the type `never` would be dropped, and `Exclude<'a' | 'b', Gone>` is that.
  const kept: TypeNode = node.kind === 'never' ? { kind: 'unknown' } : node
  return {
    ...kept,
    broken: errors.some(({ effect }) => effect === 'keys') ? 'allFields' : 'openFields',
    // That warning says that the value is sent whole, which it now is not.
    doubts: [...earlier.filter(({ code }) => code !== 'INFERRED_ANY'), ...errors.map(brokenTypeWarning)],
  }
}

/** A schema is run as it is, whatever the compiler makes of it. */
function isCheckedByLibrary({ manifest }: Reflector, node: TypeNode): boolean {
  const { kind } = node.kind === 'ref' ? manifest.types[node.id]!.type : node
  return kind === 'schema' || kind === 'standard'
}

function holdsUnreadable(node: TypeNode): boolean {
  if (node.kind === 'array') return holdsUnreadable(node.items)
  if (node.kind === 'union') return node.members.some(holdsUnreadable)
  return node.kind === 'problem'
}

/** An unreadable type stops start-up by itself. Its error then names the cause. */
function withCause(node: TypeNode, cause: string): TypeNode {
  if (node.kind === 'array') return { ...node, items: withCause(node.items, cause) }
  if (node.kind === 'union') return { ...node, members: node.members.map((each) => withCause(each, cause)) }
  return node.kind === 'problem' ? { ...node, cause } : node
}

function causeText(errors: CompileError[]): string {
  return [...new Set(errors.map(({ at, message }) => `${at}: ${message}`))].join(' ')
}

function brokenTypeWarning({ at, message }: CompileError): TypeWarning {
  return {
    code: 'BROKEN_TYPE',
    place: at,
    problem: message,
    fix: 'Until that is mended, a request with this type is refused, and a response leaves out the fields that it may have changed.',
  }
}
