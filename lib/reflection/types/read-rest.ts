import { type IndexInfo, type Type, TypeFlags } from 'typescript/sync'
import type { TypeWarning, ObjectNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { readType } from './read-type.js'
import { numberPattern } from './text-patterns.js'
import { type WrittenType, writtenTypeOf, lend } from './written-type.js'
import { carriedRules } from './written/carried-rules.js'
import { entryHints } from './written/item-hint.js'
import { loansOf } from './written/loans.js'
import { declaredHint } from './written/member-hint.js'

type Rest = Pick<ObjectNode, 'rest' | 'keyPattern' | 'key'> & { doubts?: TypeWarning[] }

/** The keys that an object may have beside its fields, and the type of their values. */
export function readRest(reflector: Reflector, type: Type, hint: WrittenType | undefined): Rest {
  const indexes = type.getIndexInfos().filter(({ keyType }) => !(keyType.flags & TypeFlags.ESSymbolLike))
  const index = indexes.find(({ keyType }) => keyType.flags & TypeFlags.String) ?? indexes[0]
  if (!index) return {}
  const signature = index.declaration?.resolve()
  const written = signature
    ? { key: writtenTypeOf(signature.parameters[0]), value: declaredHint(reflector, hint, signature) }
    : entryHints(reflector, hint)
  const value = readType(reflector, index.valueType, written.value)
  const loans = signature ? loansOf(reflector, [signature]) : []
  const alike = indexes.filter(({ valueType }) => valueType.id === index.valueType.id)
  const patterns = alike.map((each) => patternOf(reflector, each))
  const hasKeyRules = index.keyType.flags & TypeFlags.Number ? false : carriedRules(reflector, written.key)
  return {
    rest: loans.length > 0 ? { ...value, loans: [...(value.loans ?? []), ...loans] } : value,
    ...(patterns.every(Boolean) && { keyPattern: patterns.join('|') }),
    ...(hasKeyRules && { key: readType(reflector, index.keyType, lend(written.key!)) }),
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
