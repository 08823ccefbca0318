import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { ancestry, isClass } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { nameOf } from '../checker/syntax.js'
import { builderMeanings } from './builder-meanings.js'
import { type DecoratorUse, decoratorUses } from './decorator-uses.js'
import { definedFields, type FieldMeaning } from './defined-fields.js'
import { knownPackage } from './known-package-of.js'
import type { Meaning, Reading } from './known-packages.js'
import { namesAt, readMeanings } from './read-meanings.js'

/** A field is withheld if it may be secret, or if it would have to be changed first. */
const withholdingMeanings: Meaning[] = ['writeOnly', 'grouped', 'transformed']

export function withholds({ means }: FieldMeaning): boolean {
  return withholdingMeanings.includes(means)
}

/** Whether one of the meanings is surely this one. */
export function surely(meanings: FieldMeaning[], meaning: Meaning): boolean {
  return meanings.some(({ means, isCertain }) => means === meaning && isCertain)
}

/** What the table says of a decorator. Nothing, for one that it does not list. */
export function readingsOf({ package: packageName, name }: DecoratorUse): Reading[] | undefined {
  const { decorators = {}, except = [] } = knownPackage(packageName) ?? {}
  if (except.includes(name)) return undefined
  return Object.hasOwn(decorators, name) ? decorators[name] : decorators['*']
}

/** What known packages say of one declaration, through its decorators or through a schema. */
export function meaningsOf(reflector: Reflector, declaration: Node): FieldMeaning[] {
  return reflector.memo(meaningsOf, declaration, () => {
    const ofDecorators = decoratorUses(reflector, declaration).flatMap(meaningsOfUse)
    return [
      ...ofDecorators,
      ...builderMeanings(reflector, declaration),
      ...(definedFields(reflector).get(declaration) ?? []),
    ]
  })
}

function meaningsOfUse(use: DecoratorUse): FieldMeaning[] {
  return readMeanings(readingsOf(use) ?? [], use.args).map(({ means, isCertain }) => ({
    means,
    isCertain: isCertain && !use.isConditional,
    package: use.package,
    source: `@${use.label}`,
  }))
}

/** What the decorators on a class and on its bases keep out of responses. */
export interface ClassMeaning {
  writeOnly: string[]
  /** Set if all fields but these are write-only, as under `@Exclude()`. */
  exposed?: string[]
}

export function classMeaningOf(reflector: Reflector, node: ClassLikeDeclaration): ClassMeaning {
  return reflector.memo(classMeaningOf, node, () => {
    const classes = ancestry(reflector, node).chain.filter(isClass)
    const writeOnly = classes
      .flatMap((each) => decoratorUses(reflector, each))
      .flatMap((use) => namesAt(knownPackage(use.package)?.writeOnlyAt?.[use.name], use.args))
    if (!classes.some((each) => meaningsOf(reflector, each).some(withholds))) return { writeOnly }
    const exposed = classes
      .flatMap(membersOf)
      .filter((member) => surely(meaningsOf(reflector, member), 'exposed'))
    return { writeOnly, exposed: exposed.flatMap((member) => nameOf(member) ?? []) }
  })
}

/** With the parameters of its constructor, which may be fields. */
function membersOf({ members }: ClassLikeDeclaration): Node[] {
  return [...members, ...members.filter(is.isConstructorDeclaration).flatMap(({ parameters }) => parameters)]
}

export function isWithheldByClass(reflector: Reflector, node: ClassLikeDeclaration, field: string): boolean {
  const { writeOnly, exposed } = classMeaningOf(reflector, node)
  return writeOnly.includes(field) || (exposed !== undefined && !exposed.includes(field))
}
