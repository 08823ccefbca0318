import { readFileSync } from 'node:fs'
import path from 'node:path'
import * as is from 'typescript/ast/is'
import { isInstalled } from '../../../files/paths.js'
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
  const { program } = reflector
  const fields = program
    .getSourceFileNames()
    .filter((file) => path.isAbsolute(file) && !isInstalled(file))
    // Reading a file costs far less than fetching its syntax tree.
    .filter((file) => /@writeOnly\b(?!\()/i.test(readFileSync(file, 'utf8')))
    .flatMap((file) => findAll(program.getSourceFile(file)!, is.isPropertySignatureDeclaration))
    .filter((field) => docOf(reflector, field)?.tags?.some(([tag]) => tagNamed(tag, ['writeOnly'])))
  return new Map(fields.map((field) => [nameOf(field), reflector.at(field)]))
}
