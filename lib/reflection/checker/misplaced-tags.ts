import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Doc } from '../../manifest/type-node.js'
import { accessTags, misplacedTag, ruleTags } from '../../rules/rule-tags.js'

const tag = new RegExp(`(?<=[\\s/*])@(?:${[...ruleTags, ...accessTags].join('|')})(?=[\\s*]|$)`)
const comments = /\/\/.*|\/\*[^]*?\*\//g

/** A comment that follows a field on its line, and is not followed by another field there. */
const commentEndingLine = /[ \t]*,?[ \t]*(\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/)[ \t]*(?:[\r\n}]|$)/y

/** `// @writeOnly`, but not a sentence that mentions a tag. */
const plainCommentWithTag = /^(?:\/\/|\/\*(?!\*))\s*@/

/**
 * The tags of a field that are in no docblock before it, so that nothing reads them: `// @writeOnly` above the field,
 * or any comment after it. Each is given as the text of a `misplacedTag`, for which start-up warns.
 */
export function misplacedTags(field: Node): Doc | undefined {
  if (!is.isPropertyDeclaration(field) && !is.isPropertySignatureDeclaration(field)) return undefined
  const { text } = field.getSourceFile()
  // What comes before the first line break is on the line of the previous field.
  const above = text.slice(field.pos, field.getStart()).replace(/^.*/, '')
  const plainComments = (above.match(comments) ?? []).filter((comment) => plainCommentWithTag.test(comment))
  commentEndingLine.lastIndex = field.end
  const after = commentEndingLine.exec(text)?.[1] ?? ''
  const isMeant = after.startsWith('/**') || plainCommentWithTag.test(after)
  const unread = isMeant ? [...plainComments, after] : plainComments
  const found = unread.flatMap((comment) => tag.exec(comment) ?? [])
  return { tags: found.map((name) => [misplacedTag, name]) }
}
