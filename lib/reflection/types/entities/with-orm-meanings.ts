import type { Node } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { FieldNode, ResponseForms, TypeNode, TypeWarning } from '../../../manifest/type-node.js'
import { isBuiltInNamed } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { unionMembers } from '../../checker/type-parts.js'
import type { FieldMeaning } from '../../decorators/defined-fields.js'
import { meaningsOf, surely } from '../../decorators/field-meanings.js'
import type { Meaning } from '../../decorators/known-packages.js'
import { withOverridden } from '../written/declared-rules.js'
import { withWarnings } from '../written/with-written-rules.js'

/** What known packages say of a field, in any of its declarations and in those that they override. */
export function meaningsOfField(reflector: Reflector, declarations: Node[]): FieldMeaning[] {
  return declarations
    .flatMap((declaration) => withOverridden(reflector, declaration))
    .flatMap((declaration) => meaningsOf(reflector, declaration))
}

/** A relation such as `owner: Promise<User>`, which runs a query when it is read. It is no field. */
export function isLazyRelation(meanings: FieldMeaning[], type: Type): boolean {
  if (!meanings.some(({ means }) => means === 'relation')) return false
  return unionMembers(type).some((member) => isBuiltInNamed(member.getSymbol(), 'Promise'))
}

/** Adds what an ORM may put into a field beside the values of its type. */
export function withOrmMeanings(field: FieldNode, meanings: FieldMeaning[]): FieldNode {
  const forms: ResponseForms = {}
  const mayBe = (meaning: Meaning): boolean => meanings.some(({ means }) => means === meaning)
  if (mayBe('nullable')) forms.nullable = true
  if (mayBe('optional')) forms.optional = true
  if (surely(meanings, 'relation')) forms.relation = true
  const asText = meanings.find((meaning) => arrivesAsText(meaning, field.type))
  if (asText) forms.text = true
  if (Object.keys(forms).length === 0) return field
  const type = asText ? withWarnings(field.type, textColumnWarning(asText)) : field.type
  return { ...field, type, inResponse: forms }
}

const kindsByMeaning: Partial<Record<Meaning, TypeNode['kind'][]>> = {
  numberAsText: ['number', 'integer', 'bigint'],
  dayAsText: ['date'],
}

function arrivesAsText({ means, isCertain }: FieldMeaning, type: TypeNode): boolean {
  const kinds = (type.kind === 'union' ? type.members : [type]).map(({ kind }) => kind)
  if (!isCertain || kinds.includes('string')) return false
  return kinds.some((kind) => kindsByMeaning[means]?.includes(kind))
}

function textColumnWarning({ source, package: packageName }: FieldMeaning): TypeWarning {
  return {
    code: 'TEXT_COLUMN',
    only: 'output',
    package: packageName,
    problem: `${source} makes it a column that database drivers read as text, against its type. It is sent as it arrives, and documented as either.`,
    fix: 'Declare it as a string, or have the ORM convert it.',
  }
}
