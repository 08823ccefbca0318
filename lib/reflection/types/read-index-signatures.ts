import { type IndexInfo, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { ObjectNode, TypeWarning } from '../../manifest/type-node.js'
import { typesOfSymbols } from '../checker/kept-answers.js'
import type { Reflector } from '../checker/reflector.js'
import { unionMembers } from '../checker/type-parts.js'
import { isBrand } from './brands.js'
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
  const warnings = uncheckedFieldWarnings(reflector, type, main, result.keyPattern)
  if (withSameValue.length < indexes.length) warnings.push(severalSignaturesWarning(reflector, main))
  if (warnings.length > 0) result.doubts = warnings
  return result
}

/** In `Record<string, A> & { x: B }`, the compiler wants `x` to be an `A` too. It is only read as a `B`. */
function uncheckedFieldWarnings(
  reflector: Reflector,
  type: Type,
  { valueType }: IndexInfo,
  keyPattern = '',
): TypeWarning[] {
  const takesAnything = valueType.flags & (TypeFlags.Any | TypeFlags.Unknown)
  if (!type.isIntersectionType() || takesAnything) return []
  const isKey = new RegExp(keyPattern, 'u')
  const fields = type
    .getProperties()
    .filter(({ name }) => isKey.test(name))
    .filter((field) => !isBrand(field) && !(field.flags & SymbolFlags.Method))
  const fits = (fieldType: Type): boolean =>
    unionMembers(fieldType)
      .filter(({ flags }) => !(flags & TypeFlags.Undefined))
      .every((member) => reflector.checker.isTypeAssignableTo(member, valueType))
  const types = typesOfSymbols(reflector, fields)
  const names = fields.filter((_, index) => !fits(types[index]!)).map(({ name }) => name)
  if (names.length === 0) return []
  return [
    {
      code: 'UNAPPLIED_INDEX',
      problem: `its index signature says ${reflector.checker.typeToString(valueType)} for its keys, but that is not applied to ${names.join(', ')}.`,
      fix: "Give such a field a type that fits the signature, or add the field's type to the signature's.",
    },
  ]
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
