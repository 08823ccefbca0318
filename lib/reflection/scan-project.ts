import path from 'node:path'
import { type ClassLikeDeclaration, type Node, type SourceFile, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isDeclaration, isInstalled, isTestFile, isTypeScript } from '../files/paths.js'
import { ancestry, instanceType, isClass } from './checker/class-chain.js'
import type { Reflector } from './checker/reflector.js'
import { registerValue } from './checker/register-value.js'
import { findAll, hasModifier } from './checker/syntax.js'
import { classesNamedBy, type ClassMention, mentionsIn, scalarsIn, type ClassUse } from './named-classes.js'
import { allowedPackagesIn } from './decorators/allowed-packages-in.js'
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
  /** The packages that an `allowDecorators` option names. */
  allowDecorators: string[]
}

const ofWebhooks: ClassUse[] = ['webhooks', 'webhookBody']

/**
 * It is no surprise when these name no class. The options also take a folder or the name of a format, and any object
 * may have a key `webhooks`.
 */
const mayNameNoClass: ClassUse[] = ['controllers', 'models', 'errorFormat', ...ofWebhooks]

/** Adds every class that the app may hand to the plugin to the manifest, as `phalcon-openapi build` needs. */
export function scanProject(reflector: Reflector): ProjectScan {
  const files = appFiles(reflector)
  const sources = files
    .filter((file) => isTypeScript(file) && !isDeclaration(file))
    .flatMap((file) => reflector.program.getSourceFile(file) ?? [])
  const scan: ProjectScan = {
    files,
    uses: new Map(),
    isIndirect: false,
    overridden: new Set(),
    allowDecorators: sources.flatMap((source) => allowedPackagesIn(reflector, source)),
  }
  const scalars = sources.flatMap((source) => scalarsIn(reflector, source))
  if (scalars.every((names) => names !== undefined)) scan.scalars = new Set(scalars.flat())

  const mentions = sources.flatMap(mentionsIn)
  for (const mention of mentions) reflectMention(reflector, scan, mention)
  const modelFolders = mentions.flatMap(modelFolderNames)
  for (const node of sources.flatMap(classesIn)) reflectByConvention(reflector, scan, node, modelFolders)
  return scan
}

function appFiles({ search, root }: Reflector): string[] {
  return [...search.loaded]
    .filter((file) => !isInstalled(file))
    .filter((file) => !isTestFile(path.relative(root, file)))
    .sort()
}

function classesIn(source: SourceFile): ClassLikeDeclaration[] {
  return findAll(source, isClass)
}

/** Reflects a class that the app surely hands to the plugin, and notes how. */
function reflectUse(
  reflector: Reflector,
  scan: ProjectScan,
  node: ClassLikeDeclaration,
  use: ClassUse,
): void {
  const id = reflectClass(reflector, node, use === 'controllers' ? 'controller' : 'dto')
  // `AppTypes.webhooks` asks for both roles.
  if (ofWebhooks.includes(use)) tryAsController(reflector, node)
  const uses = scan.uses.get(id) ?? new Set<ClassUse>()
  uses.add(use)
  scan.uses.set(id, uses)
}

function reflectMention(reflector: Reflector, scan: ProjectScan, { use, expression }: ClassMention): void {
  const classes = classesNamedBy(reflector, expression)
  // The class in `errorFormat` describes responses, as one that `@ApiResponse` names does.
  const notedUse = use === 'errorFormat' ? 'ApiResponse' : use
  for (const node of classes) reflectUse(reflector, scan, node, notedUse)
  if (classes.length === 0 && !mayNameNoClass.includes(use)) scan.isIndirect = true
  const decorator = expression.parent.parent
  if (use === 'ApiResponse' && is.isDecorator(decorator)) scan.overridden.add(reflector.at(decorator.parent))
}

/** Reflects a class whose name, members or folder suggest that it is a controller, a model or a DTO. */
function reflectByConvention(
  reflector: Reflector,
  scan: ProjectScan,
  node: ClassLikeDeclaration,
  modelFolders: string[],
): void {
  // Each class is registered, so that start-up knows which names are unique.
  const { name, file } = reflector.manifest.values[registerValue(reflector, node)]!
  const members = instanceType(reflector, node).getProperties()

  const hasControllerName = name.endsWith('Controller')
  const hasAction = members.some((member) => member.name.endsWith('Action'))
  if (hasControllerName && hasAction) reflectUse(reflector, scan, node, 'controllers')
  else if (hasControllerName || hasAction) tryAsController(reflector, node)

  const isInModelFolder = file.split('/').some((folder) => modelFolders.includes(folder))
  const isModel = members.some((member) => member.name === '__model')
  if (isInModelFolder) reflectUse(reflector, scan, node, 'models')
  else if (isModel || looksLikeDto(reflector, node)) reflectClass(reflector, node, 'dto')
}

/** A service may have a method such as `logAction`, and must not fail the build. */
function tryAsController(reflector: Reflector, node: ClassLikeDeclaration): void {
  try {
    reflectClass(reflector, node, 'controller')
  } catch (error) {
    const isOwnError = (error as { code?: string }).code?.startsWith('FST_PHALCON_')
    if (!isOwnError) throw error
  }
}

/** A class with fields looks like a DTO if one of them has a decorator, or if it has no methods and no constructor. */
function looksLikeDto(reflector: Reflector, node: ClassLikeDeclaration): boolean {
  const members = ancestry(reflector, node).chain.flatMap((owner): Node[] => [...owner.members])
  const fields = members.filter(is.isPropertyDeclaration)
  if (fields.length === 0) return false
  if (fields.some((field) => hasModifier(field, SyntaxKind.Decorator))) return true
  return !members.some((member) => is.isMethodDeclaration(member) || is.isConstructorDeclaration(member))
}

/** `entities` from `models: new URL('./entities', import.meta.url)` and the like. */
function modelFolderNames({ use, expression }: ClassMention): string[] {
  if (use !== 'models' || is.isArrayLiteralExpression(expression)) return []
  const texts = [expression, ...findAll(expression, is.isStringLiteral)].filter(is.isStringLiteral)
  return [path.basename(texts.at(-1)?.text ?? 'models')]
}
