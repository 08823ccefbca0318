import type { ClassLikeDeclaration, Node, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { MarkedClassNode } from '../../manifest/type-node.js'
import { instanceType, isClass } from '../checker/class-chain.js'
import { readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { findAll } from '../checker/syntax.js'
import { definedFields } from '../decorators/defined-fields.js'
import { knownPackage, packageOfFile } from '../decorators/known-package-of.js'
import { hidingPackages } from '../decorators/known-packages.js'
import { writeOnlyFields } from './write-only-fields.js'

/**
 * The app's classes whose source marks a field as write-only. Any action may send an instance of
 * one under another type, such as `unknown`, so they are searched for in all files.
 */
export function markedClasses(reflector: Reflector): MarkedClassNode[] {
  // A wrapper such as `@Secret()` may have any name, and a declaration file shows no decorator at all.
  const imported = [
    ...hidingPackages.flatMap((name) => reflector.search.inImports([decoratedClassMember], name)),
    ...reflector.search.inImports([/\bdeclare (?:abstract )?class\b/]),
  ]
  const ofImports = [...new Set(imported)].flatMap((file) => markedClassesIn(reflector, file))
  const classes = [...new Set([...reflector.once(findMarkedClasses), ...ofImports])]
  if (classes.length === 0) return []
  const filesOfImports = new Set(reflector.search.inImports([/\bclass\b/]))
  return classes.flatMap((node) => asMarkedClass(reflector, node, filesOfImports.has(node.getSourceFile())))
}

/** A list of the one class with its marks, or an empty list if it has none. */
export function asMarkedClass(
  reflector: Reflector,
  node: ClassLikeDeclaration,
  isImported = true,
): MarkedClassNode[] {
  const marks = writeOnlyFields(reflector, instanceType(reflector, node))
  if (!marks) return []
  const { required, ...fields } = marks
  const marked = { class: registerValue(reflector, node), ...fields }
  return [isImported ? marked : { ...marked, knownBy: required }]
}

const writeOnlyTag = /@writeOnly\b(?!\()/i
const decoratedClassMember = /\bclass\b[^]*[\s{;]@\w/
/** The decorators that make an entity, or that hide a field. An edit to a file that has one makes a restart read all. */
const hidingDecorator =
  /@(?:\w+\.)?(?:Entity|ChildEntity|ViewEntity|Embeddable|Table|Exclude|Expose|Transform)\(/

function findMarkedClasses(reflector: Reflector): ClassLikeDeclaration[] {
  const tagged = reflector.search.inProject([writeOnlyTag])
  const decorated = reflector.search.inProject([hidingDecorator])
  const defined = [...definedFields(reflector).keys()].map((field) => field.getSourceFile())
  const files = new Set([...tagged, ...filesUsingAliases(reflector, tagged), ...decorated, ...defined])
  return [...files].flatMap((file) => markedClassesIn(reflector, file))
}

function markedClassesIn(reflector: Reflector, file: SourceFile): ClassLikeDeclaration[] {
  if (knownPackage(packageOfFile(file.fileName))) return []
  return reflector.memo(markedClassesIn, file, () =>
    findAll(file, isClass).filter((node) => writeOnlyFields(reflector, instanceType(reflector, node))),
  )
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
