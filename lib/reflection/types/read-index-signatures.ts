import { type IndexInfo, type Type, TypeFlags } from 'typescript/sync'
import type { ObjectNode, TypeWarning } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { readType } from './read-type.js'
import { numberPattern } from './text-patterns.js'
import { asIndirect, type WrittenType, writtenTypeOf } from './written-type.js'
import { inheritedRulesOf } from './written/declared-rules.js'
import { hasWrittenRules } from './written/rules-fingerprint.js'
import { withInheritedRules } from './written/with-written-rules.js'
import { type WrittenRecord, writtenRecord } from './written/written-items.js'
import { writtenTypeOfMember } from './written/written-members.js'

type IndexSignatures = Pick<ObjectNode, 'rest' | 'keyPattern' | 'key'> & { doubts?: TypeWarning[] }

/** The keys that an object may have beside its fields, and their values: `[key: string]: int` or `Record<string, int>`. */
export function readIndexSignatures(
  reflector: Reflector,
  type: Type,
  written: WrittenType | undefined,
): IndexSignatures {
  const indexes = type.getIndexInfos().filter(({ keyType }) => !(keyType.flags & TypeFlags.ESSymbolLike))
  const main = indexes.find(({ keyType }) => keyType.flags & TypeFlags.String) ?? indexes[0]
  if (!main) return {}
  const { key, value } = writtenIndex(reflector, main, written)
  const valueNode = readType(reflector, main.valueType, value)
  const signature = main.declaration?.resolve()
  const rules = signature ? inheritedRulesOf(reflector, [signature]) : []
  const result: IndexSignatures = { rest: withInheritedRules(valueNode, rules) }

  const withSameValue = indexes.filter(({ valueType }) => valueType.id === main.valueType.id)
  const patterns = withSameValue.map((index) => keyPatternOf(reflector, index))
  if (patterns.every(Boolean)) result.keyPattern = patterns.join('|')
  // A key is text in JSON, so the rules of a number cannot be checked on it.
  const isNumeric = main.keyType.flags & TypeFlags.Number
  if (!isNumeric && hasWrittenRules(reflector, key))
    result.key = readType(reflector, main.keyType, asIndirect(key!))
  if (withSameValue.length < indexes.length) result.doubts = [severalSignaturesWarning(reflector, main)]
  return result
}

/** How an index's keys and values were written: in its signature, or else in the `Record` or mapped type that made it. */
function writtenIndex(
  reflector: Reflector,
  index: IndexInfo,
  object: WrittenType | undefined,
): WrittenRecord {
  const signature = index.declaration?.resolve()
  if (!signature) return writtenRecord(reflector, object)
  return {
    key: writtenTypeOf(signature.parameters[0]),
    value: writtenTypeOfMember(reflector, object, signature),
  }
}

/** The pattern that an index's keys must match. There is none for a plain `string`. */
function keyPatternOf(reflector: Reflector, { keyType }: IndexInfo): string | undefined {
  const key = readType(reflector, keyType)
  if (key.kind === 'string') return key.pattern
  return key.kind === 'integer' ? '^-?\\d+$' : `^${numberPattern}$`
}

function severalSignaturesWarning(reflector: Reflector, { keyType }: IndexInfo): TypeWarning {
  return {
    code: 'INEXACT_TYPE',
    problem: `it has index signatures with different values, and only that for ${reflector.checker.typeToString(keyType)} is read.`,
    fix: 'Give each kind of key a record of its own.',
  }
}
