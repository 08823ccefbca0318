import path from 'node:path'
import { type ClassLikeDeclaration, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isDeclaration, isInstalled, isTestFile, isTypeScript } from '../loading/paths.js'
import { ancestry, instanceType, isClass } from './class-chain.js'
import { classesNamedBy, type Mention, mentionsIn } from './named-classes.js'
import { reflectClass } from './reflect-class.js'
import type { Reflector } from './reflector.js'
import { declaredName, registerValue } from './register-value.js'
import { findAll, hasModifier } from './syntax.js'

/** What a project holds, found without running it. */
export interface Survey {
  /** The program's files, without those of installed packages. */
  files: string[]
  /** The value ids of the classes that the app surely hands to the plugin. The manifest holds likely ones too. */
  uses: Map<string, Set<Mention['use']>>
  /** Actions, as `path:line`, whose answers `@ApiResponse` may replace. */
  overridden: Set<string>
}

/** Reflects every class that the app may hand to the plugin. */
export function survey(reflector: Reflector): Survey {
  const files = reflector.program
    .getSourceFileNames()
    .filter((file) => path.isAbsolute(file) && !isInstalled(file))
    .filter((file) => !isTestFile(path.relative(reflector.root, file)))
    .sort()
  const sources = files
    .filter((file) => isTypeScript(file) && !isDeclaration(file))
    .map((file) => reflector.program.getSourceFile(file)!)
  const mentions = sources.flatMap(mentionsIn)
  const uses: Survey['uses'] = new Map()
  const reflectAs = (use: Mention['use'], node: ClassLikeDeclaration): void => {
    const id = reflectClass(reflector, node, use === 'controllers' ? 'controller' : 'dto')
    uses.set(id, (uses.get(id) ?? new Set()).add(use))
  }
  for (const { use, expression } of mentions)
    for (const node of classesNamedBy(reflector, expression)) reflectAs(use, node)

  const modelFolders = mentions
    .filter(({ use }) => use === 'models')
    .flatMap(({ expression }) => folderNames(expression))
  for (const node of sources.flatMap((source) => findAll(source, isClass))) {
    // Each class is registered, so that start-up knows which names are unique.
    registerValue(reflector, node)
    const members = instanceType(reflector, node)
      .getProperties()
      .map(({ name }) => name)
    const hasAction = members.some((name) => name.endsWith('Action'))
    const folders = reflector.fileOf(node).split('/')
    if (declaredName(node).endsWith('Controller') && hasAction) reflectAs('controllers', node)
    else if (declaredName(node).endsWith('Controller') || hasAction) tryAsController(reflector, node)
    else if (
      members.includes('__model') ||
      looksLikeDto(reflector, node) ||
      modelFolders.some((name) => folders.includes(name))
    )
      reflectClass(reflector, node, 'dto')
  }
  const decorated = mentions
    .filter(({ use }) => use === 'ApiResponse')
    .map(({ expression }) => expression.parent.parent.parent)
  return {
    files: files.map((file) => path.resolve(file)),
    uses,
    overridden: new Set(decorated.filter(Boolean).map((node) => reflector.at(node))),
  }
}

/** A service may have a method such as `logAction`, and must not fail the build. */
function tryAsController(reflector: Reflector, node: ClassLikeDeclaration): void {
  try {
    reflectClass(reflector, node, 'controller')
  } catch (error) {
    if (!(error as { code?: string }).code?.startsWith('FST_PHALCON_')) throw error
  }
}

/** Such a class may reach `schemaOf` through a function of the app's own, which no search can follow. */
function looksLikeDto(reflector: Reflector, node: ClassLikeDeclaration): boolean {
  const members = ancestry(reflector, node).chain.flatMap((owner): Node[] => [...owner.members])
  const fields = members.filter(is.isPropertyDeclaration)
  const hasBehaviour = members.some(
    (each) => is.isMethodDeclaration(each) || is.isConstructorDeclaration(each),
  )
  return (
    fields.length > 0 && (!hasBehaviour || fields.some((each) => hasModifier(each, SyntaxKind.Decorator)))
  )
}

/** `models` from `new URL('./models', import.meta.url)` and the like. */
function folderNames(expression: Node): string[] {
  const texts = [expression, ...findAll(expression, is.isStringLiteral)].filter(is.isStringLiteral)
  return is.isArrayLiteralExpression(expression)
    ? []
    : ['models', ...texts.map(({ text }) => path.basename(text))]
}
