import { ObjectFlags, type Type } from 'typescript/sync'
import { innerNodes } from '../../../manifest/inner-nodes.js'
import type { TypeNode } from '../../../manifest/type-node.js'
import { declarationUnlessBuiltIn } from '../../checker/declarations.js'
import { isBuiltInNamed } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { TypeWalk } from '../../checker/type-walk.js'

/**
 * Declared types cost as much as their source is long. Generics and intersections can make any number of fields from a
 * few lines, so those that one type leads to are limited. docs/types.md states the figure.
 */
const maxGeneratedFields = 20_000

class TooLarge extends Error {}

/** Reads a type that is inside no other, with all that its reading postpones. Of one that is too large, nothing is kept. */
export function readWhole(reflector: Reflector, type: Type, read: () => TypeNode): TypeNode {
  const refusalKey = `${type.id} too large`
  const refusal = reflector.finishedTypes.get(refusalKey)
  if (refusal) return refusal
  const walk = new TypeWalk()
  reflector.walk = walk
  try {
    const node = read()
    walk.readPostponed()
    return node
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error
    for (const id of walk.addedIds) delete reflector.manifest.types[id]
    reflector.finishedTypes.clear()
    const node = tooLargeType(reflector, type, walk)
    reflector.finishedTypes.set(refusalKey, node)
    return node
  } finally {
    reflector.walk = undefined
  }
}

/** Counts the fields or members of a type that has just been read. Past the limit, it ends the walk. */
export function countGenerated(walk: TypeWalk, type: Type, node: TypeNode): void {
  if (!isGenerated(type)) return
  const count = innerNodes(node).length
  const source = type.getAliasSymbol() ?? type.getSymbol()
  walk.generatedFields += count
  if (source) walk.generatedBy.set(source, (walk.generatedBy.get(source) ?? 0) + count)
  if (walk.generatedFields > maxGeneratedFields) throw new TooLarge()
}

function isGenerated(type: Type): boolean {
  if (type.isIntersectionType()) return true
  if (!type.isObjectType() || type.isClassOrInterface()) return false
  // There is one `Book[]` for each `Book`, so lists do not multiply.
  if (isBuiltInNamed(type.getSymbol(), 'Array', 'ReadonlyArray')) return false
  return Boolean(type.objectFlags & (ObjectFlags.Instantiated | ObjectFlags.Mapped | ObjectFlags.Reference))
}

function tooLargeType(reflector: Reflector, type: Type, walk: TypeWalk): TypeNode {
  const limit = maxGeneratedFields.toLocaleString('en')
  const cause = `Its generics and intersections make over ${limit} fields${largestSourceText(reflector, walk)}.`
  const advice =
    'Declare the fields that you use in a type of your own, or write `object` to pass it whole, unchecked.'
  const text = reflector.checker.typeToString(type)
  return { kind: 'problem', problem: 'tooLarge', text, fix: `${cause} ${advice}` }
}

function largestSourceText(reflector: Reflector, { generatedBy }: TypeWalk): string {
  const [largest] = [...generatedBy].sort(([, a], [, b]) => b - a)
  const declaration = declarationUnlessBuiltIn(largest?.[0])
  if (!declaration) return ''
  const { name } = largest![0]
  // The checker calls a type without a name `__type`.
  return `, above all ${name.startsWith('__') ? 'the type' : name} at ${reflector.at(declaration)}`
}
