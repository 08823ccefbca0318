import { realpathSync } from 'node:fs'
import type { Node, SourceFile } from 'typescript/ast'
import type { Doc } from '../../manifest/type-node.js'

/**
 * The docblock before a declaration, or among its decorators. The compiler's own `jsDoc` misses one
 * that shares a line with the token before it, and a rule must not vanish over a line break.
 */
export function readDoc(node: Node): Doc | undefined {
  const source = node.getSourceFile()
  const { text } = source
  if (/\/types\/markers\.(?:d\.)?ts$/.test(source.fileName)) return undefined
  const { modifiers = [], name } = node as { modifiers?: readonly Node[]; name?: Node }
  const blocks = [node, ...modifiers.slice(1), ...(name && modifiers.length > 0 ? [name] : [])].flatMap(
    (part) => lastBlock(text, part.pos, part.getStart()),
  )
  const doc = mergeDocs(blocks.map(parseDocblock))
  return doc && isInstalled(source) ? mergeDocs([{ tags: doc.tags?.filter(isBinding) }]) : doc
}

const installed = new WeakMap<SourceFile, boolean>()

/** A package of a workspace is linked into node_modules, and is not installed. */
function isInstalled(source: SourceFile): boolean {
  const inPackages = /[\\/]node_modules[\\/]/
  if (!installed.has(source))
    installed.set(source, inPackages.test(source.fileName) && inPackages.test(realpathSync(source.fileName)))
  return installed.get(source)!
}

/** A package's prose is not for the app's clients, but its rules hold. */
function isBinding([name]: [string, string]): boolean {
  return !['example', 'param', 'operationId'].includes(name)
}

/** Tags add up; the last text wins. */
export function mergeDocs(docs: (Doc | undefined)[]): Doc | undefined {
  const text = docs.findLast((doc) => doc?.text)?.text
  const tags = docs.flatMap((doc) => doc?.tags ?? [])
  if (!text && tags.length === 0) return undefined
  return { ...(text && { text }), ...(tags.length > 0 && { tags }) }
}

function lastBlock(text: string, start: number, end: number): string[] {
  const trivia = text.slice(start, end)
  if (!trivia.includes('/**')) return []
  const block = [...trivia.matchAll(/\/\/.*|\/\*[^]*?\*\//g)].findLast(([found]) => /^\/\*\*[^/]/.test(found))
  if (!block) return []
  const endsPreviousLine =
    start > 0 &&
    !'{()'.includes(text.charAt(start - 1)) &&
    !trivia.slice(0, block.index).includes('\n') &&
    trivia.slice(block.index + block[0].length).includes('\n')
  return endsPreviousLine ? [] : [block[0]]
}

const inlineTag =
  /\s(?=@(?:(?:min|max)(?:imum|Length|Items)|exclusiveM(?:in|ax)imum|multipleOf|uniqueItems|format|pattern|example|deprecated|param|operationId|readOnly|writeOnly)(?:\s|$))/

function parseDocblock(block: string): Doc {
  const sections: [name: string, lines: string[]][] = [['', []]]
  let fenced = false
  for (const raw of block.slice(3, -2).split(/\r\n|\r|\n/)) {
    const line = raw.replace(/^\s*\*(?: |$|(?=@))|^\s+/, '')
    if (line.trimStart().startsWith('```')) fenced = !fenced
    for (const part of fenced ? [line] : line.split(inlineTag)) {
      const tag = fenced ? null : /^\s*@([A-Za-z]\w*)(?:\s|$)/.exec(part)
      if (tag) sections.push([tag[1]!, [part.slice(tag[0].length)]])
      else sections.at(-1)![1].push(part)
    }
  }
  const [intro, ...tags] = sections.map(([name, lines]): [string, string] => [name, lines.join('\n').trim()])
  return { text: intro![1], tags }
}
