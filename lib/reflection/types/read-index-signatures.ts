import { type IndexInfo, type Type, TypeFlags } from 'typescript/sync'
import type { TypeWarning, ObjectNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { readType } from './read-type.js'
import { numberPattern } from './text-patterns.js'
import { type WrittenType, writtenTypeOf, asIndirect } from './written-type.js'
import { rulesFingerprint } from './written/rules-fingerprint.js'
import { writtenRecord } from './written/written-items.js'
import { inheritedRulesOf } from './written/declared-rules.js'
import { writtenTypeOfMember } from './written/written-members.js'

type IndexSignatures = Pick<ObjectNode, 'rest' | 'keyPattern' | 'key'> & { doubts?: TypeWarning[] }

/** The keys that an object may have beside its fields, and the type of their values. */
export function readIndexSignatures(
  reflector: Reflector,
  type: Type,
  writtenType: WrittenType | undefined,
): IndexSignatures {
  const indexes = type.getIndexInfos().filter(({ keyType }) => !(keyType.flags & TypeFlags.ESSymbolLike))
  const index = indexes.find(({ keyType }) => keyType.flags & TypeFlags.String) ?? indexes[0]
  if (!index) return {}
  const signature = index.declaration?.resolve()
  const written = signature
    ? {
        key: writtenTypeOf(signature.parameters[0]),
        value: writtenTypeOfMember(reflector, writtenType, signature),
      }
    : writtenRecord(reflector, writtenType)
  const value = readType(reflector, index.valueType, written.value)
  const loans = signature ? inheritedRulesOf(reflector, [signature]) : []
  const alike = indexes.filter(({ valueType }) => valueType.id === index.valueType.id)
  const patterns = alike.map((each) => patternOf(reflector, each))
  const hasKeyRules =
    index.keyType.flags & TypeFlags.Number ? false : rulesFingerprint(reflector, written.key)
  return {
    rest: loans.length > 0 ? { ...value, loans: [...(value.loans ?? []), ...loans] } : value,
    ...(patterns.every(Boolean) && { keyPattern: patterns.join('|') }),
    ...(hasKeyRules && { key: readType(reflector, index.keyType, asIndirect(written.key!)) }),
    ...(alike.length < indexes.length && { doubts: [severalSignatures(reflector, index)] }),
  }
}

function patternOf(reflector: Reflector, { keyType }: IndexInfo): string | undefined {
  const key = readType(reflector, keyType)
  if (key.kind === 'string') return key.pattern
  return key.kind === 'integer' ? '^-?\\d+$' : `^${numberPattern}$`
}

function severalSignatures(reflector: Reflector, { keyType }: IndexInfo): TypeWarning {
  return {
    code: 'INEXACT_TYPE',
    problem: `it has index signatures with different values, and only that for ${reflector.checker.typeToString(keyType)} is read.`,
    fix: 'Give each kind of key a record of its own.',
  }
}
