import type { JsonObject } from '../../diff/document/json.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import { formats } from '../../rules/formats.js'
import {
  alternativesOf,
  type ClientField,
  type ClientType,
  isNull,
  objectsOf,
  reachableFrom,
  unionOf,
} from './client-type.js'

/** The helper of `runtime/fields.ts` that spells a field. */
export type StyleName =
  'repeated' | 'repeatedOrJson' | 'inJson' | 'inJsonIfObject' | 'inBrackets' | 'inBracketsOrJson' | 'asFiles'

export type ClientStyle =
  | StyleName
  | { separator: string }
  | { omitted: 'null' | '[]'; style: ClientStyle }
  | { notBlank: ClientStyle }

/** How the fields of a query or a form are spelled. */
export interface FieldStyles {
  byName: Map<string, ClientStyle>
  others: ClientStyle
}

const separators = new Map<unknown, string>([
  ['form', ','],
  ['spaceDelimited', ' '],
  ['pipeDelimited', '|'],
])

export function queryStyle(parameter: JsonObject, type: ClientType): ClientStyle {
  if (parameter.content) return 'inJson'
  const { style = 'form', explode = style === 'form' } = parameter
  if (style === 'deepObject') return bracketStyle(type)
  if (lacksStyle(parameter, type)) return 'inBrackets'
  const separator = separators.get(style)
  return separator && !explode ? { separator } : scalarStyle(type)
}

/** The style of a field that may be missing, which some values are easily taken for. */
export function ifOptional(style: ClientStyle, { type, isRequired, defaultJson }: ClientField): ClientStyle {
  if (isRequired || style === 'asFiles') return style
  const isPlain = style === 'repeated' || style === 'repeatedOrJson'
  const takesEmptyText = alternativesOf(type).some(holdsEmptyText)
  const mayBeBlank = valuesOf(type).some((value) => value.kind === 'bytes' || holdsEmptyText(value))
  const guarded = isPlain && mayBeBlank && !takesEmptyText ? { notBlank: style } : style
  // Null and an empty list are hard to spell, but need not be if they are the default.
  return defaultJson === 'null' || defaultJson === '[]' ? { omitted: defaultJson, style: guarded } : guarded
}

function holdsEmptyText(type: ClientType): boolean {
  return type.kind === 'literal' ? type.value === '' : isFreeText(type)
}

export function headerStyle(field: ClientField): ClientStyle {
  return ifOptional(scalarStyle(field.type), field)
}

/** Only a plain route has an object with no style. It gets one only if the app has a parser of brackets. */
export function lacksStyle({ style, content }: JsonObject, type: ClientType): boolean {
  return !content && style !== 'deepObject' && valuesOf(type).some((value) => objectsOf(value).length > 0)
}

export function formStyles(type: ClientType, encoding: unknown): FieldStyles {
  const objects = objectsOf(type)
  const fields = objects.flatMap((object) => object.fields)
  const styleOf = (name: string): ClientStyle => {
    const alike = fields.filter((field) => field.name === name)
    const own = isPlainObject(encoding) && isPlainObject(encoding[name]) ? encoding[name] : {}
    const style = formStyle(unionOf(alike.map((field) => field.type)), own)
    return alike.length === 1 ? ifOptional(style, alike[0]!) : style
  }
  const others = unionOf(objects.flatMap((object) => object.others ?? []))
  return {
    byName: new Map(fields.map(({ name }) => [name, styleOf(name)])),
    others: formStyle(others, {}),
  }
}

function formStyle(type: ClientType, encoding: JsonObject): ClientStyle {
  const values = valuesOf(type)
  if (values.some(({ kind }) => kind === 'file')) return 'asFiles'
  if (encoding.style) return queryStyle(encoding, type)
  const isTuple = alternativesOf(type).some((each) => each.kind === 'array' && each.first.length > 0)
  const nests = values.some(({ kind }) => ['object', 'array', 'intersection', 'unknown'].includes(kind))
  return isTuple || nests ? 'inJson' : scalarStyle(type)
}

/** The alternatives of a type, with each list replaced by those of its items. */
function valuesOf(type: ClientType): ClientType[] {
  return alternativesOf(type).flatMap((each) => (each.kind === 'array' ? alternativesOf(each.items) : [each]))
}

function scalarStyle(type: ClientType): StyleName {
  const needsJson = alternativesOf(type).some((each) => isNull(each) || each.kind === 'array')
  return needsJson && !valuesOf(type).some(isFreeText) ? 'repeatedOrJson' : 'repeated'
}

/** Whether `null` or `[]` may be text of this type. They are no UUID, so a list of those can be sent empty. */
function isFreeText(type: ClientType): boolean {
  const jsonTexts = ['null', '[]']
  if (type.kind === 'literal') return jsonTexts.includes(type.value as string)
  if (type.kind !== 'string') return type.kind === 'unknown'
  const { format = '' } = type
  return !Object.hasOwn(formats, format) || jsonTexts.some((text) => formats[format]!(text))
}

/** An action also takes the whole object as JSON text, unless that text is a value of its own. */
function bracketStyle(type: ClientType): StyleName {
  const isListOfObjects = valuesOf(type).some(
    (value) => value.kind === 'object' && !objectsOf(type).includes(value),
  )
  if (isListOfObjects || valuesOf(type).some(isFreeText)) return 'inBrackets'
  return [...reachableFrom([type])].some(isAmbiguousAsText) ? 'inJsonIfObject' : 'inBracketsOrJson'
}

/** True for `string | number`, where `5` could be either, and for a union of objects, whose fields could be so. */
function isAmbiguousAsText(type: ClientType): boolean {
  const members = alternativesOf(type).filter((member) => !isNull(member))
  const kinds = new Set(
    members.map((member) => (member.kind === 'literal' ? typeof member.value : member.kind)),
  )
  const containers = members.filter(({ kind }) => ['object', 'intersection', 'array'].includes(kind))
  if (containers.length > 1) return true
  kinds.delete('object')
  return kinds.size > 1
}
