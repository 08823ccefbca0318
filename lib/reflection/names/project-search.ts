// The questions whose answer depends on every file of the app, and not only on those that a controller imports.
// They search the files' text, since asking the checker would cost far more.

import type { CallExpression, ClassLikeDeclaration, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { readText } from '../../files/hash.js'
import { isDeclaration } from '../../files/paths.js'
import { isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, nameOf } from '../checker/syntax.js'
import { isAppFile } from './app-code.js'

/** False only if no class of the app extends this one, so that nothing overrides its members. */
export function mayHaveSubclasses(reflector: Reflector, owner: ClassLikeDeclaration): boolean {
  // A class that a function makes, or that has no name, can be extended under any name.
  if (!is.isSourceFile(owner.parent) || !owner.name) return true
  return textIndex(reflector).baseNames.has(owner.name.text)
}

/** The app's class of this name, if it has exactly one. */
export function onlyClassNamed(reflector: Reflector, name: string): ClassLikeDeclaration | undefined {
  const files = textIndex(reflector).filesByClassName.get(name) ?? []
  const classes = sourceFiles(reflector, [...files])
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
    const files = textIndex(reflector).filesDecoratingReply.filter((file) => !isDeclaration(file))
    return sourceFiles(reflector, files)
      .flatMap((source) => findAll(source, is.isCallExpression))
      .filter(({ expression }) => expression.getText().endsWith('.decorateReply'))
  })
}

/** The app's files whose text matches. */
export function appFilesMatching(reflector: Reflector, pattern: RegExp): SourceFile[] {
  const matching = [...textIndex(reflector).texts].filter(([, text]) => pattern.test(text))
  return sourceFiles(
    reflector,
    matching.map(([file]) => file),
  )
}

function sourceFiles({ program }: Reflector, files: string[]): SourceFile[] {
  return files.map((file) => program.getSourceFile(file)).filter((source) => source !== undefined)
}

/** What the text of the app's files suggests. It may hold too much, such as a word from a comment. */
interface TextIndex {
  accessorNames: Set<string>
  /** The names of the classes that another may extend. */
  baseNames: Set<string>
  filesByClassName: Map<string, Set<string>>
  filesDecoratingReply: string[]
  /** The text of each file. */
  texts: Map<string, string>
}

const identifier = String.raw`[\p{ID_Continue}$#]+`
const declarationPatterns = [
  // get total(
  String.raw`[gs]et\s+(?<accessor>${identifier})\s*\(`,
  // class NotFound
  String.raw`class\s+(?!extends\b)(?<className>${identifier})`,
  // extends Audited(Repository)
  String.raw`extends\s+(?=(?<heritage>[^{;]{1,200}))`,
  // export default class Repository, which is imported under any name
  String.raw`default\s+(?:abstract\s+)?(?=(?:class\s+)?(?<defaultExport>${identifier}))`,
]
const declarations = new RegExp(String.raw`\b(?:${declarationPatterns.join('|')})`, 'gu')
/** `Repository` in `import { Repository as Base }`, which is then extended under another name. */
const renamedImports = new RegExp(String.raw`[{,]\s*(${identifier})\s+as\s`, 'gu')
const identifiers = new RegExp(identifier, 'gu')

function textIndex(reflector: Reflector): TextIndex {
  return reflector.once(buildTextIndex)
}

function buildTextIndex(reflector: Reflector): TextIndex {
  const index: TextIndex = {
    accessorNames: new Set(),
    baseNames: new Set(),
    filesByClassName: new Map(),
    filesDecoratingReply: [],
    texts: new Map(),
  }
  for (const file of reflector.program.getSourceFileNames().filter(isAppFile)) addFile(index, file)
  return index
}

function addFile(index: TextIndex, file: string): void {
  const text = readText(file) ?? ''
  index.texts.set(file, text)
  for (const { groups } of text.matchAll(declarations)) {
    const { accessor, className, heritage, defaultExport } = groups!
    if (accessor) index.accessorNames.add(accessor)
    if (className) addClass(index, className, file)
    if (heritage) for (const [name] of heritage.matchAll(identifiers)) index.baseNames.add(name)
    if (defaultExport) index.baseNames.add(defaultExport)
  }
  if (text.includes(' as ')) for (const [, name] of text.matchAll(renamedImports)) index.baseNames.add(name!)
  if (text.includes('decorateReply')) index.filesDecoratingReply.push(file)
}

function addClass({ filesByClassName }: TextIndex, name: string, file: string): void {
  const files = filesByClassName.get(name) ?? new Set()
  filesByClassName.set(name, files.add(file))
}
