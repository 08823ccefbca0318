// Parsing every file of a project and of its packages takes seconds. A search of their text takes a tenth of that, and
// tells enough to choose the files that the checker needs. Where the text is in doubt, the outline says too much.

import { isDeclaration, isInstalled, isTypeScript } from '../files/paths.js'
import { CodeCursor } from './code-cursor.js'

/** How a file refers to another. */
export interface Reference {
  specifier: string
  /**
   * `import` and `require` choose among a package's `exports`, whatever the file's own format. `path` and `types` are
   * the two kinds of `/// <reference>`. An ordinary import has none.
   */
  kind?: 'import' | 'require' | 'path' | 'types'
  /** It does not bring a file into the program: it stands in a comment or a string, or in `declare module './user.js'`. */
  isWeak?: true
}

/** What a file's text tells of its place in a program. */
export interface Outline {
  /** In the order in which the compiler follows them. */
  references: Reference[]
  /** It may change types in files that do not import it: it is no module, or has `declare global` or the like. */
  isGlobal?: true
}

const gap = String.raw`(?:\s|/\*(?:[^*]|\*(?!/))*\*/|//.*\n)*`
const quoted = String.raw`(?<quote>['"\x60])(?<specifier>[^'"\x60\n]+)\k<quote>`
const specifiers = new RegExp(
  String.raw`\b(?<keyword>from|import|require|module)${gap}(?<call>\(${gap})?${quoted}`,
  'g',
)
const globalDeclarations = new RegExp(
  String.raw`\b(?:declare\b${gap}(?:global\b|module${gap}['"])|as\s+namespace\s)`,
  'g',
)
const exportKeywords = /(?<![\w$.])export[\s{*=]/g
const leadingComments = new RegExp(String.raw`^(?:#!.*\n)?${gap}(?://.*)?`)
const referenceComments = /^\s*\/\/\/\s*<reference\s(?:[^>]*?\s)?(path|types|lib)\s*=\s*(["'])(.+?)\2/gm

export function outlineOf(file: string, text: string): Outline {
  if (file.endsWith('.json')) return { references: [] }
  const directives = directivesIn(text)
  const { imports, augmented, hasImportStatement } = specifiersIn(file, text)
  const isModule = hasImportStatement || hasExport(text)

  const references = [...directives.references, ...imports]
  // Outside a module, `declare module 'name'` makes a new module, and refers to none.
  if (isModule) references.push(...augmented)
  const isGlobal = !isModule || directives.addsLibrary || declaresGlobally(file, text)
  // Only a file of the app's may have code that `CodeCursor` misjudges, such as JSX. Packages quote many imports in docblocks.
  const kept =
    isInstalled(file) && isDeclaration(file) ? references.filter(({ isWeak }) => !isWeak) : references
  return isGlobal ? { references: kept, isGlobal } : { references: kept }
}

export const isRelative = (specifier: string): boolean => /^\.\.?(?:[\\/]|$)/.test(specifier)

/** What a file imports by a name, such as a package's, and not by a path. */
export function namedImportsOf({ references }: Outline): string[] {
  const sure = references.filter(({ isWeak, kind }) => !isWeak && kind !== 'path')
  return sure.map(({ specifier }) => specifier).filter((specifier) => !isRelative(specifier))
}

/** Whether a file has `declare global`, `declare module 'name'` or `export as namespace`. */
function declaresGlobally(file: string, text: string): boolean {
  const cursor = new CodeCursor(text)
  for (const { index } of text.matchAll(globalDeclarations)) {
    // Missing one would give wrong types, and so in the app's own files one in a comment counts too.
    if (!isInstalled(file) || cursor.isCode(index)) return true
  }
  return false
}

function directivesIn(text: string): { references: Reference[]; addsLibrary: boolean } {
  if (!text.includes('<reference')) return { references: [], addsLibrary: false }
  const found = [...leadingComments.exec(text)![0].matchAll(referenceComments)]
  const ofKind = (kind: 'path' | 'types'): Reference[] =>
    found.filter((match) => match[1] === kind).map((match) => ({ specifier: match[3]!, kind }))
  return {
    references: [...ofKind('path'), ...ofKind('types')],
    addsLibrary: found.some((match) => match[1] === 'lib'),
  }
}

function hasExport(text: string): boolean {
  const cursor = new CodeCursor(text)
  for (const { index } of text.matchAll(exportKeywords)) {
    if (cursor.isCode(index) && cursor.isAtTopLevel) return true
  }
  return false
}

interface Specifiers {
  imports: Reference[]
  /** The modules that `declare module 'name'` names. */
  augmented: Reference[]
  hasImportStatement: boolean
}

function specifiersIn(file: string, text: string): Specifiers {
  const cursor = new CodeCursor(text)
  const statements: Reference[] = []
  const calls: Reference[] = []
  const augmented: Reference[] = []
  let hasImportStatement = false
  specifiers.lastIndex = 0
  for (let match = specifiers.exec(text); match; match = specifiers.exec(text)) {
    const { keyword, call, specifier } = match.groups!
    const isCode = cursor.isCode(match.index)
    // What began in a comment may have run on into a real import.
    if (!isCode) specifiers.lastIndex = match.index + 1
    if (!namesModule(file, match)) continue

    const reference: Reference = { specifier: specifier!.replace(/\\(.)/g, '$1') }
    const kind = kindOf(match)
    if (kind) reference.kind = kind
    if (!isCode || keyword === 'module') reference.isWeak = true

    if (keyword === 'module') augmented.push(reference)
    else if (call) calls.push(reference)
    else statements.push(reference)
    if (isCode && !call && keyword !== 'module' && cursor.isAtTopLevel) hasImportStatement = true
  }
  return { imports: withoutRepeats([...statements, ...calls]), augmented, hasImportStatement }
}

/** False for look-alikes such as `Buffer.from('text')` and `loader.import('name')`. */
function namesModule(file: string, { groups, index, input }: RegExpExecArray): boolean {
  const { keyword, call } = groups!
  if (!call) return keyword !== 'require'
  if (keyword === 'from' || keyword === 'module') return false
  const before = input.slice(Math.max(0, index - 200), index)
  if (/(?:[^.]\.|\$)$/.test(before)) return false
  // In TypeScript only `import name = require('name')` counts.
  return keyword === 'import' || !isTypeScript(file) || /\bimport\b[^;=]*=\s*$/.test(before)
}

function kindOf(match: RegExpExecArray): Reference['kind'] {
  const { keyword, call } = match.groups!
  if (keyword === 'require') return 'require'
  const end = match.index + match[0].length
  const after = match.input.slice(end, end + 80)
  const chosen = /^[\s,{:]*with[\s:{]*['"]resolution-mode['"][\s:]*['"](import|require)/.exec(after)
  if (chosen) return chosen[1] as 'import' | 'require'
  if (!call) return undefined
  // The type `import('name').User` is resolved like an ordinary import, and the call `import('name')` never as CommonJS.
  const isType =
    /^\s*\)\s*\.\s*(?!then\b|catch\b|finally\b)/.test(after) ||
    /\btypeof\s+$/.test(match.input.slice(Math.max(0, match.index - 20), match.index))
  return isType ? undefined : 'import'
}

function withoutRepeats(references: Reference[]): Reference[] {
  const keyOf = ({ specifier, kind, isWeak }: Reference): string => `${kind} ${isWeak} ${specifier}`
  return [...new Map(references.map((reference) => [keyOf(reference), reference])).values()]
}
