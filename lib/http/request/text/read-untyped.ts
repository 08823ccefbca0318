import type { IssuePath } from '../../../codec/input/issues.js'
import { byIndex, bracketError, checkBracketDepth, type Sent, sentByName } from './brackets.js'
import type { TextValues } from './values.js'

/** Reads a value of the type `unknown`, as in `Record<string, unknown>`. Brackets make objects and lists of text. */
export function readUntyped({ plain, below }: Sent, path: IssuePath): unknown {
  if (!below) return plain === '' ? undefined : plain
  if (plain !== undefined) throw bracketError(path, 'mixedBrackets')
  checkBracketDepth(below, path)

  const sent = sentByName(below)
  // Without a type, nothing tells whether `a[][x]=1&a[][y]=2` is one item or two.
  if (sent.get('')?.below) throw bracketError(path, 'missingIndex')
  // With it, a careless merge of the result would change a prototype.
  if (path.at(-1) === 'constructor') sent.delete('prototype')
  const json: TextValues = {}
  for (const [key, part] of sent) json[key] = readUntyped(part, [...path, key]) ?? part.plain

  // `years[2024]=…` is an object, since a list would lose the key.
  const keys = [...sent.keys()].sort(byIndex)
  const isList = keys.length > 0 && keys.every((key, index) => key === '' || key === String(index))
  if (!isList) return json
  return keys.flatMap((key) => (key === '' ? json[key] : [json[key]]))
}
