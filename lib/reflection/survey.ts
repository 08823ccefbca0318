import path from 'node:path'
import { type ClassLikeDeclaration, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isDeclaration, isInstalled, isTestFile, isTypeScript } from '../files/paths.js'
import { ancestry, instanceType, isClass } from './checker/class-chain.js'
import type { Reflector } from './checker/reflector.js'
import { registerValue } from './checker/register-value.js'
import { findAll, hasModifier } from './checker/syntax.js'
import { classesNamedBy, type ClassMention, mentionsIn, scalarsIn, type ClassUse } from './named-classes.js'
import { reflectClass } from './reflect-class.js'

/** What a project holds, found without running it. */
export interface ProjectScan {
  /** The program's files, without tests and installed packages. */
  files: string[]
  /** The value ids of the classes that the app surely hands to the plugin. The manifest holds likely ones too. */
  uses: Map<string, Set<ClassUse>>
  /** The app hands over DTOs in a way that no search can follow, such as a function of its own. */
  isIndirect: boolean
  /** Actions, as `path:line`, whose answers `@ApiResponse` may replace. */
  overridden: Set<string>
  /** The names of the classes in the `scalars` option, unless it cannot be read without running the app. */
  scalars?: Set<string>
}

/** These also take a folder or the name of a format. */
const mayNameNoClass: ClassUse[] = ['controllers', 'models', 'errorFormat']

/** Reflects every class that the app may hand to the plugin. */
export function scanProject(reflector: Reflector): ProjectScan {
  const files = reflector.program
    .getSourceFileNames()
    .filter((file) => path.isAbsolute(file) && !isInstalled(file))
    .filter((file) => !isTestFile(path.relative(reflector.root, file)))
    .sort()
  const sources = files
    .filter((file) => isTypeScript(file) && !isDeclaration(file))
    .map((file) => reflector.program.getSourceFile(file)!)
  const found: ProjectScan = {
    files: files.map((file) => path.resolve(file)),
    uses: new Map(),
    isIndirect: false,
    overridden: new Set(),
  }
  const scalars = sources.flatMap((source) => scalarsIn(reflector, source))
  if (!scalars.includes(undefined)) found.scalars = new Set(scalars.flat() as string[])
  const reflectAs = (use: ClassUse, node: ClassLikeDeclaration): void => {
    const id = reflectClass(reflector, node, use === 'controllers' ? 'controller' : 'dto')
    found.uses.set(id, (found.uses.get(id) ?? new Set<ClassUse>()).add(use))
  }

  const mentions = sources.flatMap(mentionsIn)
  for (const { use, expression } of mentions) {
    const classes = classesNamedBy(reflector, expression)
    // The class of errors is sent, as one that `@ApiResponse` names is.
    for (const node of classes) reflectAs(use === 'errorFormat' ? 'ApiResponse' : use, node)
    if (classes.length === 0 && !mayNameNoClass.includes(use)) found.isIndirect = true
    const decorator = expression.parent.parent
    if (use === 'ApiResponse' && is.isDecorator(decorator))
      found.overridden.add(reflector.at(decorator.parent))
  }

  const modelFolders = mentions.flatMap(modelFolderNames)
  for (const node of sources.flatMap((source) => findAll(source, isClass))) {
    // Each class is registered, so that start-up knows which names are unique.
    const { name, file } = reflector.manifest.values[registerValue(reflector, node)]!
    const members = instanceType(reflector, node).getProperties()
    const hasAction = members.some((member) => member.name.endsWith('Action'))
    if (name.endsWith('Controller') && hasAction) reflectAs('controllers', node)
    else if (name.endsWith('Controller') || hasAction) tryAsController(reflector, node)
    if (file.split('/').some((folder) => modelFolders.includes(folder))) reflectAs('models', node)
    else if (members.some((member) => member.name === '__model') || looksLikeDto(reflector, node))
      reflectClass(reflector, node, 'dto')
  }
  return found
}

/** A service may have a method such as `logAction`, and must not fail the build. */
function tryAsController(reflector: Reflector, node: ClassLikeDeclaration): void {
  try {
    reflectClass(reflector, node, 'controller')
  } catch (error) {
    if (!(error as { code?: string }).code?.startsWith('FST_PHALCON_')) throw error
  }
}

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

/** `entities` from `models: new URL('./entities', import.meta.url)` and the like. */
function modelFolderNames({ use, expression }: ClassMention): string[] {
  if (use !== 'models' || is.isArrayLiteralExpression(expression)) return []
  const texts = [expression, ...findAll(expression, is.isStringLiteral)].filter(is.isStringLiteral)
  return [path.basename(texts.at(-1)?.text ?? 'models')]
}
