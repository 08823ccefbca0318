// The docblock of an action holds its own text and tags, and those of its parameters:
//
//   Lists the users.
//   @deprecated
//   @param limit Page size @maximum 500

import type { Doc } from '../../manifest/type-node.js'
import { mergeDocs } from '../checker/docblock.js'

/** The tags that are about the action, wherever they stand. Start-up refuses the last two, which hide nothing. */
const actionTags = new Set(['deprecated', 'operationId', 'audience', 'ApiAudience'])

/** The tags that end what belongs to the `@param` before them. */
const sectionTags = new Set(['param', 'returns', 'throws'])

/** What stands before the description in `@param {number} [limit=20] - Page size`. It captures the name. */
const parameterHead = /^(?:\{[^}]*\}\s*)?\[?([\p{ID_Continue}$]+)\S*\s*(?:-\s+)?/u

/** The part of an action's docblock that is about the action itself. */
export function docOfAction({ text, tags }: Doc): Doc | undefined {
  return mergeDocs([{ text, tags: tags?.filter(([name]) => actionTags.has(name)) }])
}

/** The part of an action's docblock that is about one parameter: its `@param`, and the tags that follow that. */
export function docOfParameter(actionDoc: Doc | undefined, parameter: string): Doc | undefined {
  const tags = actionDoc?.tags ?? []
  const start = tags.findIndex(
    ([name, text]) => name === 'param' && parameterHead.exec(text)?.[1] === parameter,
  )
  if (start === -1) return undefined

  const [, paramText] = tags[start]!
  const following = tags.slice(start + 1)
  const end = following.findIndex(([name]) => sectionTags.has(name))
  const section = end === -1 ? following : following.slice(0, end)
  return {
    text: paramText.replace(parameterHead, ''),
    tags: section.filter(([name]) => !actionTags.has(name)),
  }
}
