// The questions about files of the app that a controller need not import.
// They search the files' text, since asking the checker would cost far more.

import type { CallExpression, ClassLikeDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, nameOf } from '../checker/syntax.js'

/** False only if no class of the app extends this one, so that nothing overrides its members. */
export function mayHaveSubclasses(reflector: Reflector, owner: ClassLikeDeclaration): boolean {
  // A class that a function makes, or that has no name, can be extended under any name.
  if (!is.isSourceFile(owner.parent) || !owner.name) return true
  return textIndex(reflector).baseNames.has(owner.name.text)
}

/** The app's class of this name, if it has exactly one. */
export function onlyClassNamed(reflector: Reflector, name: string): ClassLikeDeclaration | undefined {
  const declaresIt = new RegExp(String.raw`\bclass\s+${name.replaceAll('$', '\\$')}(?![\w$])`)
  const classes = reflector.search
    .inProject([declaresIt])
    .flatMap((source) => findAll(source, isClass))
    .filter((node) => nameOf(node) === name)
  return classes.length === 1 ? classes[0] : undefined
}

/** The names that a getter or a setter of the app may have. */
export function accessorNames(reflector: Reflector): ReadonlySet<string> {
  return textIndex(reflector).accessorNames
}

/** The app's calls of `fastify.decorateReply(…)`. */
export function decorateReplyCalls(reflector: Reflector): CallExpression[] {
  return reflector.memo(decorateReplyCalls, undefined, () => {
    return reflector.search
      .inProject([/decorateReply/])
      .filter((source) => !source.isDeclarationFile)
      .flatMap((source) => findAll(source, is.isCallExpression))
      .filter(({ expression }) => expression.getText().endsWith('.decorateReply'))
  })
}

/**
 * What the text of the app's loaded files suggests. It may hold too much, such as a word from a comment, which only
 * costs a question. A getter or a subclass in any other file is out of the checker's reach.
 */
interface TextIndex {
  accessorNames: Set<string>
  /** The names of the classes that another may extend. */
  baseNames: Set<string>
}

const identifier = String.raw`[\p{ID_Continue}$#]+`
const declarationPatterns = [
  // get total(
  String.raw`[gs]et\s+(?<accessor>${identifier})\s*\(`,
  // extends Audited(Repository)
  String.raw`extends\s+(?=(?<heritage>[^{;]{1,200}))`,
  // export default class Repository, which is imported under any name
  String.raw`default\s+(?:abstract\s+)?(?=(?:class\s+)?(?<defaultExport>${identifier}))`,
]
const declarations = new RegExp(String.raw`\b(?:${declarationPatterns.join('|')})`, 'gu')
/** `Repository` in `import { Repository as Base }`, which is then extended under another name. */
const renamedImports = new RegExp(String.raw`[{,]\s*(${identifier})\s+as\s`, 'gu')
/** `const Base = Audited(Repository)`, through which `extends Base` may extend `Repository`. */
const assignments = new RegExp(
  String.raw`\b(?:const|let|var)\s+(${identifier})[^=;]*=(?=([^;]{1,200}))`,
  'gu',
)
const identifiers = new RegExp(identifier, 'gu')

function textIndex(reflector: Reflector): TextIndex {
  return reflector.once(buildTextIndex)
}

function buildTextIndex(reflector: Reflector): TextIndex {
  const index: TextIndex = { accessorNames: new Set(), baseNames: new Set() }
  const texts = reflector.search.loadedTexts()
  for (const text of texts) addDeclarations(index, text)
  for (const text of texts) addAssignedBases(index, text)
  return index
}

function addDeclarations(index: TextIndex, text: string): void {
  for (const { groups } of text.matchAll(declarations)) {
    const { accessor, heritage, defaultExport } = groups!
    if (accessor) index.accessorNames.add(accessor)
    if (heritage) addBaseNames(index, heritage)
    if (defaultExport) index.baseNames.add(defaultExport)
  }
  if (text.includes(' as ')) for (const [, name] of text.matchAll(renamedImports)) index.baseNames.add(name!)
}

function addAssignedBases(index: TextIndex, text: string): void {
  for (const [, name, value] of text.matchAll(assignments)) {
    if (index.baseNames.has(name!)) addBaseNames(index, value!)
  }
}

function addBaseNames({ baseNames }: TextIndex, text: string): void {
  for (const [name] of text.matchAll(identifiers)) baseNames.add(name)
}
