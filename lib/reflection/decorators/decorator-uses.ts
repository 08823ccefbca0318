import { type BindingElement, type CallExpression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { packageOf } from '../../files/package-of.js'
import { isDeclaration } from '../../files/paths.js'
import { isAttribute, isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, isFunction, modifiersOf } from '../checker/syntax.js'
import { destructuredProperty } from '../names/expression-syntax.js'
import { type FunctionWithBody, isFunctionWithBody, returnedBy } from '../names/function-syntax.js'
import { withoutAlias } from '../names/imports.js'
import { resolveName } from '../names/resolve-name.js'
import { compiledDecorators, compiledFunction } from './compiled-decorators.js'
import { knownPackage, packageOfFile } from './known-package-of.js'
import { ownPackage } from './known-packages.js'
import {
  argumentsOf,
  bare,
  calledWith,
  type Code,
  codeOf,
  itemsOf,
  partOf,
  type StaticValue,
} from './static-value.js'

/** One decorator of another package on a declaration. */
export interface DecoratorUse {
  package: string
  /** What the package calls it: `Exclude`, also behind `import { Exclude as Hide }`. */
  name: string
  args: StaticValue[]
  /** What the declaration calls it: `Secret` after `const Secret = () => Exclude()`. */
  label: string
  /** A wrapper applies it only in some cases. */
  isConditional: boolean
  /** Its package is a workspace's, or has no types. */
  isUninstalled?: boolean
}

/** The decorators of packages that a class, a member or a parameter has, directly or through wrappers. */
export function decoratorUses(reflector: Reflector, declaration: Node): DecoratorUse[] {
  const isCompiled = declaration.getSourceFile().isDeclarationFile
  const written = modifiersOf(declaration).filter(is.isDecorator)
  if (!isCompiled && written.length === 0) return []
  return reflector.memo(decoratorUses, declaration, () => {
    const decorators = isCompiled
      ? compiledDecorators(reflector, declaration)
      : written.map(({ expression }) => codeOf(reflector, expression))
    return decorators.flatMap((code) => new DecoratorTrace(labelOf(code.node)).usesOf(code, [], false))
  })
}

/** `Min` for `Min(1)`. */
function labelOf(expression: Node): string {
  const node = bare(expression)
  return is.isCallExpression(node) ? labelOf(node.expression) : node.getText()
}

/** Follows one decorator to the packages behind it. */
class DecoratorTrace {
  /** The wrappers that are being followed, each inside the one before. */
  readonly #open = new Set<Node>()
  /** Helpers of a wrapper may call each other in many ways, and lead far into the app. */
  #callsLeft = 500

  constructor(private readonly label: string) {}

  /** `args` are those with which the value is called. */
  usesOf(value: StaticValue, args: StaticValue[], isConditional: boolean): DecoratorUse[] {
    if (value.kind !== 'code') return []
    const code = partOf(value, bare(value.node))
    const { node } = code
    if (is.isCallExpression(node))
      return this.usesOf(partOf(code, node.expression), argumentsOf(code), isConditional)
    if (isFunctionWithBody(node)) return this.#usesInside(code, args, isConditional)
    if (is.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].flatMap((each) => this.usesOf(partOf(code, each), args, true))
    if (is.isBinaryExpression(node))
      return [node.left, node.right].flatMap((each) => this.usesOf(partOf(code, each), args, true))
    if (!is.isIdentifier(node) && !is.isPropertyAccessExpression(node)) return []
    return this.#usesOfName(code, args, isConditional)
  }

  #usesOfName(code: Code, args: StaticValue[], isConditional: boolean): DecoratorUse[] {
    const symbol = behindDestructuring(code.reflector, resolveName(code.reflector, code.node))
    if (symbol && isAttribute(symbol)) return isConditional ? [] : [this.#ownUse(symbol, args)]
    if (isBuiltIn(symbol)) return []
    const handle = symbol?.valueDeclaration
    if (!handle) return this.#usesOfUntyped(code, args, isConditional)
    if (isDeclaration(handle.path)) return this.#usesOfDeclared(code.reflector, symbol, args, isConditional)

    const declaration = handle.resolve()!
    if (this.#open.has(declaration)) return []
    const definition = definitionOf(code, symbol, declaration)
    if (!definition) return []
    return this.#following(declaration, () => this.usesOf(definition, args, isConditional))
  }

  /** The running class knows this package's attributes. A plain copy does not, so a wrapped `WriteOnly()` counts too. */
  #ownUse({ name }: Symbol, args: StaticValue[]): DecoratorUse {
    return { package: ownPackage, name, args, label: this.label, isConditional: false }
  }

  #following(declaration: Node, follow: () => DecoratorUse[]): DecoratorUse[] {
    this.#open.add(declaration)
    const uses = follow()
    this.#open.delete(declaration)
    return uses
  }

  #usesOfDeclared(
    reflector: Reflector,
    symbol: Symbol,
    args: StaticValue[],
    isConditional: boolean,
  ): DecoratorUse[] {
    const { path } = symbol.valueDeclaration!
    const installed = packageOfFile(path)
    const name = installed ?? packageOf(path)?.name
    if (!name || name === ownPackage) return []
    if (knownPackage(name)?.combinators?.includes(symbol.name)) {
      const decorators = args.flatMap((each) => itemsOf(each) ?? [each])
      return decorators.flatMap((each) => this.usesOf(each, [], isConditional))
    }
    // A package of the app's own company may wrap a known decorator too.
    const compiled = compiledFunction(reflector, symbol)
    const inner = compiled ? this.usesOf(compiled, args, isConditional) : []
    if (inner.length > 0) return inner
    return [
      { package: name, name: symbol.name, args, label: this.label, isConditional, isUninstalled: !installed },
    ]
  }

  /** Without its types, a package is still known by the import's text. */
  #usesOfUntyped({ node }: Code, args: StaticValue[], isConditional: boolean): DecoratorUse[] {
    const imported = importBehind(node)
    if (!imported || imported.package === ownPackage) return []
    return [{ ...imported, args, label: this.label, isConditional, isUninstalled: true }]
  }

  /** A wrapper may return a decorator, list several, or apply them itself. So every call in it is looked at. */
  #usesInside(wrapper: Code, args: StaticValue[], isConditional: boolean): DecoratorUse[] {
    const code = calledWith(wrapper, args)
    const calls = findAll(code.node, is.isCallExpression)
    this.#callsLeft -= calls.length
    if (this.#callsLeft < 0 && this.#open.size > 1) return []
    const returnedNames = returnedBy(code.node).filter(
      (node) => !is.isCallExpression(bare(node)) && !isFunction(bare(node)),
    )
    return [...calls, ...returnedNames].flatMap((node) => {
      const uses = this.usesOf(partOf(code, node), [], isConditional || runsConditionally(node, code.node))
      const isHelperCall = is.isCallExpression(node) && !mayDecorate(code.reflector, node)
      const callsPackage = isHelperCall && isDeclaredElsewhere(code.reflector, node)
      return callsPackage ? uses.filter((use) => isRule(use)) : uses
    })
  }
}

/** The package's own `Exclude` for that of `const { Exclude } = transformer`. */
function behindDestructuring(reflector: Reflector, symbol: Symbol | undefined): Symbol | undefined {
  if (symbol?.valueDeclaration?.kind !== SyntaxKind.BindingElement) return symbol
  const element = symbol.valueDeclaration.resolve() as BindingElement
  const property = reflector.typeAt(element.parent).getProperty(destructuredProperty(element) ?? '')
  return property && withoutAlias(reflector, property)
}

/** What a name of the app stands for: a function, the value of a constant, or the argument of a parameter. */
function definitionOf(name: Code, symbol: Symbol, declaration: Node): StaticValue | undefined {
  if (is.isParameterDeclaration(declaration)) return name.parameters.get(declaration)
  if (is.isShorthandPropertyAssignment(declaration)) return partOf(name, declaration.name)
  if (is.isExportAssignment(declaration)) return partOf(name, declaration.expression)
  const { initializer } = declaration as { initializer?: Node }
  if (initializer) return partOf(name, initializer)
  // Of a function's overloads, only the last has a body.
  const implementation = symbol.declarations.map((each) => each.resolve()).find(isFunctionWithBody)
  return implementation && partOf(name, implementation)
}

/** A call makes a decorator, or applies one to the target that its function was given. */
function mayDecorate(reflector: Reflector, call: CallExpression): boolean {
  if (reflector.typeAt(call).getCallSignatures().length > 0) return true
  const target = functionAround(call)?.parameters[0]?.name.getText()
  const first = call.arguments[0]?.getText()
  return target !== undefined && (first === target || first === `${target}.constructor`)
}

function functionAround(node: Node | undefined): FunctionWithBody | undefined {
  if (!node || isFunctionWithBody(node)) return node
  return functionAround(node.parent)
}

function isDeclaredElsewhere(reflector: Reflector, call: CallExpression): boolean {
  const callee = bare(call.expression)
  if (is.isCallExpression(callee)) return false
  const handle = resolveName(reflector, callee)?.valueDeclaration
  return !handle || isDeclaration(handle.path)
}

/** Any call of a package of rules adds one, as class-validator's `registerDecorator({ … })` does. */
function isRule(use: DecoratorUse): boolean {
  return knownPackage(use.package)?.decorators['*']?.some(({ means }) => means === 'rule') === true
}

const branchingKinds = [SyntaxKind.IfStatement, SyntaxKind.ConditionalExpression, SyntaxKind.SwitchStatement]

function runsConditionally(node: Node, wrapper: Node): boolean {
  const { parent } = node
  if (parent === wrapper) return false
  const isShortCircuit =
    is.isBinaryExpression(parent) && /^(?:&&|\|\||\?\?)$/.test(parent.operatorToken.getText())
  return isShortCircuit || branchingKinds.includes(parent.kind) || runsConditionally(parent, wrapper)
}

/** The package and the export that `Hide` or `orm.Column` is imported from. */
function importBehind(name: Node): Pick<DecoratorUse, 'package' | 'name'> | undefined {
  const local = (is.isPropertyAccessExpression(name) ? name.expression : name).getText()
  const binding = name
    .getSourceFile()
    .statements.filter(is.isImportDeclaration)
    .flatMap((declaration) =>
      findAll(declaration, is.isIdentifier).map((identifier) => ({ declaration, identifier })),
    )
    .find(({ identifier }) => identifier.text === local)
  if (!binding) return undefined
  const specifier = binding.declaration.moduleSpecifier.getText().slice(1, -1)
  if (/^[.#/]|^node:/.test(specifier)) return undefined
  const { propertyName } = binding.identifier.parent as { propertyName?: Node }
  const exported = is.isPropertyAccessExpression(name) ? name.name : (propertyName ?? name)
  return { package: packageOfFile(`/node_modules/${specifier}`)!, name: exported.getText() }
}
