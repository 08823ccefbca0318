import { realpathSync } from 'node:fs'
import type { Node, SourceFile } from 'typescript/ast'
import type { Doc } from '../../manifest/type-node.js'
import { accessTags, ruleTags } from '../../rules/rule-tags.js'
import { misplacedTags } from './misplaced-tags.js'
import { modifiersOf } from './syntax.js'

/**
 * The tags that may stand in the middle of a line, as both do in `The age. @minimum 0 @maximum 150`.
 * Any other tag must begin its line, so that prose such as "ask @support" stays prose.
 */
const inlineTags = [
  ...ruleTags.filter((tag) => tag !== 'enum'),
  ...accessTags,
  'example',
  'deprecated',
  'param',
  'operationId',
]
const spaceBeforeInlineTag = new RegExp(`\\s(?=@(?:${inlineTags.join('|')})(?:\\s|$))`)

/** The tags that an installed package writes for its own readers. Like its prose, they are not for the app's clients. */
const proseTags = ['description', 'example', 'param', 'operationId']

/** The docblocks of `Header`, `Body` and the other markers explain the marker, and not the app's parameter. */
const markersFile = /\/types\/markers\.(?:d\.)?ts$/

/**
 * The docblock before a declaration, or among its decorators. The compiler's own `jsDoc` misses one
 * that shares a line with the token before it, and a rule must not vanish over a line break.
 */
export function readDoc(node: Node): Doc | undefined {
  const source = node.getSourceFile()
  if (markersFile.test(source.fileName)) return undefined
  const blocks = documentableParts(node).flatMap((part) => docblockBefore(part, source.text) ?? [])
  const docs = blocks.map(parseDocblock)
  if (!isInstalled(source)) return mergeDocs([...docs, misplacedTags(node)])
  const tags = mergeDocs(docs)?.tags?.filter(([name]) => !proseTags.includes(name))
  return mergeDocs([{ tags }])
}

/** Joins docblocks into one. Their tags add up, and the last text wins. */
export function mergeDocs(docs: (Doc | undefined)[]): Doc | undefined {
  const text = docs.findLast((doc) => doc?.text)?.text
  const tags = docs.flatMap((doc) => doc?.tags ?? [])
  if (!text && tags.length === 0) return undefined
  const merged: Doc = {}
  if (text) merged.text = text
  if (tags.length > 0) merged.tags = tags
  return merged
}

/** In `@Min(1) readonly age`, a docblock may stand before the whole, before `readonly` and before `age`. */
function documentableParts(node: Node): Node[] {
  const modifiers = modifiersOf(node)
  const { name } = node as { name?: Node }
  const parts = [node, ...modifiers.slice(1)]
  if (name && modifiers.length > 0) parts.push(name)
  return parts
}

const installedFiles = new WeakMap<SourceFile, boolean>()

/** False for a package of a workspace, which is only linked into node_modules. */
function isInstalled(source: SourceFile): boolean {
  if (!installedFiles.has(source)) {
    const inPackages = /[\\/]node_modules[\\/]/
    const { fileName } = source
    installedFiles.set(source, inPackages.test(fileName) && inPackages.test(realpathSync(fileName)))
  }
  return installedFiles.get(source)!
}

/** The last docblock between a node and the token before it. */
function docblockBefore(node: Node, sourceText: string): string | undefined {
  const trivia = sourceText.slice(node.pos, node.getStart())
  if (!trivia.includes('/**')) return undefined
  const comments = [...trivia.matchAll(/\/\/.*|\/\*[^]*?\*\//g)]
  const block = comments.findLast(([comment]) => /^\/\*\*[^/]/.test(comment))
  if (!block) return undefined

  // A docblock that ends the line of the previous field is about that field.
  const followsCode = node.pos > 0 && !'{()'.includes(sourceText.charAt(node.pos - 1))
  const startsLine = trivia.slice(0, block.index).includes('\n')
  const endsLine = trivia.slice(block.index + block[0].length).includes('\n')
  const isAboutPrevious = followsCode && !startsLine && endsLine
  return isAboutPrevious ? undefined : block[0]
}

/** Splits a docblock into its leading text and its tags. Inside a fenced block of code, `@name` is no tag. */
function parseDocblock(block: string): Doc {
  const textLines: string[] = []
  const tags: [name: string, lines: string[]][] = []
  let currentLines = textLines
  let isFenced = false
  for (const line of linesOf(block)) {
    if (line.trimStart().startsWith('```')) isFenced = !isFenced
    if (isFenced) {
      currentLines.push(line)
      continue
    }
    for (const part of line.split(spaceBeforeInlineTag)) {
      const tag = /^\s*@([A-Za-z]\w*)(?:\s|$)/.exec(part)
      if (tag) {
        currentLines = [part.slice(tag[0].length)]
        tags.push([tag[1]!, currentLines])
      } else {
        currentLines.push(part)
      }
    }
  }
  const join = (lines: string[]): string => lines.join('\n').trim()
  return { text: join(textLines), tags: tags.map(([name, lines]) => [name, join(lines)]) }
}

/** The lines of a docblock, without its delimiters and the star that begins each line. */
function linesOf(block: string): string[] {
  const lines = block.slice(3, -2).split(/\r\n|\r|\n/)
  return lines.map((line) => line.replace(/^\s*\*(?: |$|(?=@))|^\s+/, ''))
}
