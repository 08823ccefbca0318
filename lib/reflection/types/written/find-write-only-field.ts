import * as is from 'typescript/ast/is'
import { tagNamed } from '../../../rules/rule-tags.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, nameOf } from '../../checker/syntax.js'
import { docOf } from './declared-rules.js'

/**
 * The place, as `path:line`, where an interface of the app marks a field of this name as write-only. A query builder
 * such as Kysely makes its rows from such interfaces in ways that leave no trace, so only the name is left to go by.
 */
export function findWriteOnlyField(reflector: Reflector, name: string): string | undefined {
  return reflector.once(writeOnlyFields).get(name)
}

function writeOnlyFields(reflector: Reflector): Map<string | undefined, string> {
  const fields = reflector.search
    .inProject([/@writeOnly\b(?!\()/i])
    .flatMap((file) => findAll(file, is.isPropertySignatureDeclaration))
    .filter((field) => docOf(reflector, field)?.tags?.some(([tag]) => tagNamed(tag, ['writeOnly'])))
  return new Map(fields.map((field) => [nameOf(field), reflector.at(field)]))
}
