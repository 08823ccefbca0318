import type { ClassLikeDeclaration, Node, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { MarkedClassNode } from '../../manifest/type-node.js'
import { instanceType, isClass } from '../checker/class-chain.js'
import { readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { findAll } from '../checker/syntax.js'
import { writeOnlyFields } from './write-only-fields.js'

/**
 * The app's classes whose source marks a field as write-only. Any action may send an instance of
 * one under another type, such as `unknown`, so they are searched for in all files.
 */
export function markedClasses(reflector: Reflector): MarkedClassNode[] {
  return reflector.once(findMarkedClasses)
}

/** A list of the one class with its marks, or an empty list if it has none. */
export function asMarkedClass(reflector: Reflector, node: ClassLikeDeclaration): MarkedClassNode[] {
  const marks = writeOnlyFields(reflector, instanceType(reflector, node))
  if (!marks) return []
  const { required: _, ...fields } = marks
  return [{ class: registerValue(reflector, node), ...fields }]
}

const writeOnlyTag = /@writeOnly\b(?!\()/i

function findMarkedClasses(reflector: Reflector): MarkedClassNode[] {
  const tagged = reflector.search.inProject([writeOnlyTag])
  const files = new Set([...tagged, ...filesUsingAliases(reflector, tagged)])
  const classes = [...files].flatMap((file) => findAll(file, isClass))
  return classes.flatMap((node) => asMarkedClass(reflector, node))
}

/** The files that name an alias such as `Password`, whose tag marks every field of that type, or an alias of one. */
function filesUsingAliases(reflector: Reflector, tagged: SourceFile[]): SourceFile[] {
  const aliasesIn = (files: SourceFile[]) => files.flatMap((file) => findAll(file, is.isTypeAliasDeclaration))
  const isTagged = (alias: Node): boolean =>
    readDoc(alias)?.tags?.some(([name]) => writeOnlyTag.test(`@${name}`)) === true
  const names = new Set(
    aliasesIn(tagged)
      .filter(isTagged)
      .map(({ name }) => name.text),
  )
  const files = new Set<SourceFile>()
  // A loop over a set also visits what is added on the way.
  for (const name of names) {
    const pattern = new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$&')}(?![\\w$])`)
    const using = reflector.search.inProject([pattern])
    for (const file of using) files.add(file)
    for (const alias of aliasesIn(using)) if (pattern.test(alias.type.getText())) names.add(alias.name.text)
  }
  return [...files]
}
