import { type CallExpression, type NewExpression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import { isAppFile } from '../../files/is-app-file.js'
import { leadsToTest } from '../../graph/leads-to-test.js'
import type { TypeNode, TypeWarning } from '../../manifest/type-node.js'
import { holdsUnknown } from '../../manifest/parts-of-answers.js'
import { isOwner } from '../checker/class-chain.js'
import { aliasDeclarationOf } from '../checker/declarations.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, isFunction, typeArgumentNodes } from '../checker/syntax.js'
import { innerTypes } from '../checker/type-parts.js'
import { operandsOf, sourceOfItems } from '../names/expression-syntax.js'
import { returnedBy, yieldedBy } from '../names/function-syntax.js'
import { resolveName } from '../names/resolve-name.js'
import { referencedSymbol } from './written/reference.js'
import { withWarnings } from './written/with-written-rules.js'

// An `any` is sent whole. That is meant where the app wrote the word, and unseen where it comes from a package, as
// from `JSON.parse` or `pool.query(…).rows`. The checker has one `any` for both, so the code is followed to its source.

export const inferredAnyWarning: TypeWarning = {
  code: 'INFERRED_ANY',
  only: 'output',
  problem:
    'its type holds an `any` that the app did not write, so that part is sent whole, with every key that it has.',
  fix: 'Declare its type, or write `unknown` if it is meant.',
}

/** Adds that warning to the node that was read for an expression or a declaration, if it applies. */
export function withInferredAnyWarning(reflector: Reflector, node: TypeNode, source: Node): TypeNode {
  // The node shows at no cost that most types hold no `any`.
  const applies = holdsUnknown(node, reflector.manifest) && hasInferredAny(reflector, source)
  return applies ? withWarnings(node, inferredAnyWarning) : node
}

/** True for `any`, `any[]` and `Promise<Record<string, any>>`. An object's fields are asked about one by one. */
export function holdsAny(reflector: Reflector, type: Type): boolean {
  return reflector.once(anyTest)(type)
}

function anyTest(reflector: Reflector): (type: Type) => boolean {
  return leadsToTest((type) => ({
    passes: Boolean(type.flags & TypeFlags.Any) && !type.isErrorType(),
    successors: [...innerTypes(reflector, type)],
  }))
}

/** Whether the type of an expression, of a declaration or of a function's result holds an `any` that the app did not write. */
export function hasInferredAny(reflector: Reflector, node: Node): boolean {
  return new AnyTrace(reflector).originOf(node) === 'inferred'
}

/** `none` if there is no `any`, or if that depends on a type argument. */
type Origin = 'none' | 'written' | 'inferred'

class AnyTrace {
  readonly #seen = new Set<Node>()

  constructor(private readonly reflector: Reflector) {}

  originOf(node: Node): Origin {
    if (this.#seen.has(node)) return 'written'
    this.#seen.add(node)
    if (isFunction(node) || isDeclaration(node)) return this.#ofDeclaration(node)
    if (!holdsAny(this.reflector, this.reflector.typeAt(node))) return 'none'
    // No source shows the `any` of `pool.query(…)`, which is the default of a type parameter.
    const origin = this.#ofExpression(node)
    return origin === 'none' ? 'inferred' : origin
  }

  #ofAll(nodes: readonly (Node | undefined)[]): Origin {
    const origins = nodes.flatMap((node) => (node ? this.originOf(node) : []))
    if (origins.includes('inferred')) return 'inferred'
    return origins.includes('written') ? 'written' : 'none'
  }

  #ofDeclaration(declaration: Node): Origin {
    const { type, initializer, body } = declaration as { type?: Node; initializer?: Node; body?: Node }
    if (type && this.#isFieldOfDefaultedResult(declaration)) return 'inferred'
    if (type) return this.#ofAnnotation(type)
    if (body) return this.#ofAll([...returnedBy(declaration), ...yieldedBy(body)])
    if (is.isShorthandPropertyAssignment(declaration)) return this.#ofName(declaration.name)
    if (is.isBindingElement(declaration)) return this.#ofBindingElement(declaration)
    return this.#ofAll([initializer ?? sourceOfItems(declaration)])
  }

  /** `rows` in `const { rows } = result`. */
  #ofBindingElement(element: Node & { name?: Node; propertyName?: Node }): Origin {
    const holder = element.parent.parent
    const key = (element.propertyName ?? element.name)?.getText() ?? ''
    const property = this.reflector.typeAt(element.parent).getProperty(key)?.valueDeclaration?.resolve()
    const ofProperty = this.#ofAll([property])
    return ofProperty === 'none' ? this.originOf(holder) : ofProperty
  }

  #ofAnnotation(annotation: Node): Origin {
    if (!holdsAny(this.reflector, this.reflector.typeAt(annotation))) return 'none'
    return writesAny(this.reflector, annotation) ? 'written' : 'inferred'
  }

  #ofExpression(node: Node): Origin {
    if (is.isCallExpression(node) || is.isNewExpression(node)) return this.#ofCall(node)
    if (is.isIdentifier(node)) return this.#ofName(node)
    if (is.isPropertyAccessExpression(node)) {
      const ofMember = this.#ofName(node)
      return ofMember === 'none' ? this.originOf(node.expression) : ofMember
    }
    const isCast = is.isAsExpression(node) || node.kind === SyntaxKind.TypeAssertionExpression
    const { type } = node as { type?: Node }
    if (isCast && type!.getText() !== 'const') return this.#ofAnnotation(type!)
    return this.#ofAll(operandsOf(node))
  }

  #ofName(name: Node): Origin {
    return this.#ofAll([resolveName(this.reflector, name)?.valueDeclaration?.resolve()])
  }

  #ofCall(call: CallExpression | NewExpression): Origin {
    const typeArguments = typeArgumentNodes(call)
    if (typeArguments.some((argument) => writesAny(this.reflector, argument))) return 'written'
    const declaration = this.reflector.checker.getResolvedSignature(call)?.declaration?.resolve()
    const ofResult = declaration ? this.#ofResult(declaration) : 'none'
    if (ofResult !== 'none') return ofResult
    // A generic function, such as `rows.filter(…)` or `this.json(rows)`, passes on what it is given.
    const callee = call.expression
    const receiver = is.isPropertyAccessExpression(callee) && declaration ? callee.expression : callee
    return this.#ofAll([receiver, ...(call.arguments ?? [])])
  }

  /** `raw` in a package's `getRawAndEntities<T = any>(): Promise<{ raw: T[] }>`. */
  #isFieldOfDefaultedResult(declaration: Node): boolean {
    if (!is.isPropertySignatureDeclaration(declaration)) return false
    let signature: Node = declaration.parent
    while (is.isTypeNode(signature)) signature = signature.parent
    return !is.isTypeAliasDeclaration(signature) && !isOwner(signature) && this.#hasForeignDefault(signature)
  }

  #ofResult(signature: Node): Origin {
    return this.#hasForeignDefault(signature) ? 'inferred' : this.#ofDeclaration(signature)
  }

  #hasForeignDefault(signature: Node): boolean {
    const { typeParameters = [] } = signature as { typeParameters?: readonly { defaultType?: Node }[] }
    const defaults = typeParameters.flatMap(({ defaultType }) => defaultType ?? [])
    return defaults.some((each) => this.#ofAnnotation(each) === 'inferred')
  }
}

const declarationKinds = new Set([
  SyntaxKind.VariableDeclaration,
  SyntaxKind.Parameter,
  SyntaxKind.BindingElement,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.PropertySignature,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.ShorthandPropertyAssignment,
  SyntaxKind.MethodSignature,
])

function isDeclaration({ kind }: Node): boolean {
  return declarationKinds.has(kind)
}

/** Whether an annotation of the app has the word `any`, itself or in an alias of the app's. */
function writesAny(reflector: Reflector, annotation: Node, seen = new Set<Node>()): boolean {
  if (seen.has(annotation) || !isAppFile(annotation.getSourceFile().fileName)) return false
  seen.add(annotation)
  const nodes = [annotation, ...findAll(annotation, is.isTypeNode)]
  if (nodes.some(({ kind }) => kind === SyntaxKind.AnyKeyword)) return true
  return nodes.filter(is.isTypeReferenceNode).some((reference) => {
    const symbol = referencedSymbol(reflector, reference)
    const declaration = aliasDeclarationOf(symbol) ?? symbol?.declarations[0]?.resolve()
    return declaration !== undefined && writesAny(reflector, declaration, seen)
  })
}
