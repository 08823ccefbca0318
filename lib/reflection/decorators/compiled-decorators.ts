import path from 'node:path'
import type { CallExpression, Node, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { packageOf } from '../../files/package-of.js'
import { compiledName, isInstalled } from '../../files/paths.js'
import { isClass } from '../checker/class-chain.js'
import { packageScripts } from '../checker/package-scripts.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, isFunction, nameOf } from '../checker/syntax.js'
import { knownPackage } from './known-package-of.js'
import { hidingPackages } from './known-packages.js'
import { bare, type Code, codeOf } from './static-value.js'

// A declaration file shows no decorators, so those of a package's entities are read from its JavaScript.
// tsc, esbuild and SWC all compile `@Column({ select: false }) password` to a call of this form:
//
//     __decorate([Column({ select: false })], User.prototype, 'password', void 0)

/** The JavaScript of one package that applies or wraps decorators. */
interface CompiledPackage {
  reflector: Reflector
  files: SourceFile[]
}

const importsHidingPackage = new RegExp(`['"](?:${hidingPackages.join('|')})['"/]`)
const appliesDecorators = /decorate\w*\)?\(\s*\[/i

/** The decorators of a class, or of its member, that a declaration file declares. */
export function compiledDecorators(reflector: Reflector, declaration: Node): Code[] {
  const owner = isClass(declaration) ? declaration : declaration.parent
  if (!isClass(owner)) return []
  const { fileName } = declaration.getSourceFile()
  const compiled = compiledPackageOf(reflector, fileName)
  if (!compiled) return []
  const className = nameOf(owner) ?? ''
  const key = owner === declaration ? className : `${className}.${nameOf(declaration)}`
  const declaresClass = new RegExp(String.raw`\bclass ${className.replaceAll('$', '\\$')}\b`)
  return filesFor(compiled, fileName, ({ text }) => declaresClass.test(text))
    .flatMap((file) => decoratorsIn(compiled.reflector, file).get(key) ?? [])
    .map((node) => codeOf(compiled.reflector, node))
}

/** The code of a function that a declaration file declares, such as `export const Secret = () => Exclude()`. */
export function compiledFunction(reflector: Reflector, symbol: Symbol): Code | undefined {
  const { path: fileName } = symbol.valueDeclaration!
  const compiled = compiledPackageOf(reflector, fileName)
  if (!compiled) return undefined
  const isNamed = (node: Node): node is Node =>
    (is.isFunctionDeclaration(node) || is.isVariableDeclaration(node)) && nameOf(node) === symbol.name
  const declarationsIn = (file: SourceFile): Node[] => findAll(file, isNamed, (node) => !isFunction(node))
  const [found] = filesFor(compiled, fileName, (file) => declarationsIn(file).length > 0).flatMap(
    declarationsIn,
  )
  const code = (found as { initializer?: Node } | undefined)?.initializer ?? found
  return code && codeOf(compiled.reflector, code)
}

/** Whether the classes that a declaration file declares may have decorators that hide a field. */
export function mayHaveCompiledDecorators(reflector: Reflector, declarationFile: string): boolean {
  return compiledPackageOf(reflector, declarationFile) !== undefined
}

/** The file beside the declaration file, if it `holds` what is wanted. In a bundled package, any file may. */
function filesFor(
  { files }: CompiledPackage,
  declarationFile: string,
  holds: (file: SourceFile) => boolean,
): SourceFile[] {
  const beside = files.filter((file) => file.fileName === compiledName(declarationFile) && holds(file))
  return beside.length > 0 ? beside : files
}

/** The decorators that a file applies, by `User` for a class and `User.password` for a member. */
function decoratorsIn(reflector: Reflector, file: SourceFile): Map<string, Node[]> {
  return reflector.memo(decoratorsIn, file, () => {
    const byTarget = new Map<string, Node[]>()
    for (const call of findAll(file, is.isCallExpression)) {
      const [list, target, member] = call.arguments
      if (!list || !target || !is.isArrayLiteralExpression(list) || !isDecorateCall(call)) continue
      // A bundler makes `_User` or `User2` of a name that it needs twice.
      const className = target.getText().replace(/\.prototype$/, '')
      const suffix = member && is.isStringLiteral(member) ? `.${member.text}` : ''
      const decorators = list.elements.filter((node) => !isCompilerHelper(node))
      for (const name of new Set([className, className.replace(/^_|(?:\$\d+|\d)$/g, '')]))
        byTarget.set(name + suffix, [...(byTarget.get(name + suffix) ?? []), ...decorators])
    }
    return byTarget
  })
}

function isDecorateCall({ expression }: CallExpression): boolean {
  return /decorate/i.test(bare(expression).getText())
}

/** `__metadata('design:type', String)` and `__param(0, Inject())`. */
function isCompilerHelper(node: Node): boolean {
  return (
    is.isCallExpression(node) && /_(?:metadata|param|decorateParam)$/.test(bare(node.expression).getText())
  )
}

function compiledPackageOf(reflector: Reflector, declarationFile: string): CompiledPackage | undefined {
  const home = reflector.memo(packageOf, path.dirname(declarationFile), () =>
    path.isAbsolute(declarationFile) ? packageOf(declarationFile) : undefined,
  )
  if (!home || !mayDeclareEntities(reflector, home)) return undefined
  return reflector.memo(compiledPackageOf, home.folder, () => {
    const texts = packageScripts(reflector.disk, home.folder).map((file) => ({
      file,
      text: reflector.disk.readText(file) ?? '',
    }))
    if (!texts.some(({ text }) => importsHidingPackage.test(text))) return undefined
    const scripts = texts.filter(
      ({ text }) => importsHidingPackage.test(text) || appliesDecorators.test(text),
    )
    const ofScripts = reflector.ofScripts(scripts.map(({ file }) => file))
    return {
      reflector: ofScripts,
      files: scripts.flatMap(({ file }) => ofScripts.program.getSourceFile(file) ?? []),
    }
  })
}

/** A framework names these packages too, but has no entities. */
function mayDeclareEntities(
  reflector: Reflector,
  { name, folder }: { name: string; folder: string },
): boolean {
  return reflector.memo(mayDeclareEntities, folder, () => {
    const isFramework = knownPackage(name) !== undefined || /^@(?:nestjs|mikro-orm)\//.test(name)
    if (isFramework) return false
    // A package of a workspace may rely on the dependencies of its root.
    if (!isInstalled(folder)) return folder !== packageOf(path.join(reflector.root, 'file'))?.folder
    return importsHidingPackage.test(reflector.disk.readText(path.join(folder, 'package.json')) ?? '')
  })
}
