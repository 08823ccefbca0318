import { readFileSync } from 'node:fs'
import path from 'node:path'
import * as is from 'typescript/ast/is'
import { isInstalled } from '../../../files/paths.js'
import { tagNamed } from '../../../rules/rule-tags.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { docOf } from './declared-rules.js'
import { nameOf } from './written-members.js'

/**
 * Where an interface of the app marks a field of this name as write-only. A query builder such as Kysely makes
 * its rows from such interfaces in ways that leave no trace.
 */
export function findWriteOnlyField(reflector: Reflector, name: string): string | undefined {
  return reflector.memo(findWriteOnlyField, 0, () => markedFields(reflector)).get(name)
}

function markedFields(reflector: Reflector): Map<string | undefined, string> {
  const fields = reflector.program
    .getSourceFileNames()
    .filter(
      (file) =>
        path.isAbsolute(file) && !isInstalled(file) && /@writeOnly\b(?!\()/i.test(readFileSync(file, 'utf8')),
    )
    .flatMap((file) => findAll(reflector.program.getSourceFile(file)!, is.isPropertySignatureDeclaration))
    .filter((field) => docOf(reflector, field)?.tags?.some(([tag]) => tagNamed(tag, ['writeOnly'])))
  return new Map(fields.map((field) => [nameOf(field), reflector.at(field)]))
}
