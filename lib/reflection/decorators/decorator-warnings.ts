import type { Node } from 'typescript/ast'
import type { DecoratorName } from '../../diagnostics/warnings.js'
import type { TypeWarning } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { type DecoratorUse, decoratorUses } from './decorator-uses.js'
import type { FieldMeaning } from './defined-fields.js'
import { meaningsOf, readingsOf, surely, withholds } from './field-meanings.js'

// The `problem` of a warning with `decorators` follows their names: "@IsEmail, @Length of another package …".

/** Warnings for the decorators on a field or a parameter that nothing here runs. They may be rules, as `@IsEmail()` is. */
export function unrunFieldWarnings(reflector: Reflector, declarations: Node[]): TypeWarning[] {
  const unknown = declarations
    .flatMap((each) => decoratorUses(reflector, each))
    .filter((use) => !readingsOf(use))
  const rules = declarations
    .flatMap((each) => meaningsOf(reflector, each))
    .filter(({ means }) => means === 'rule')
  if (unknown.length === 0 && rules.length === 0) return []
  const member = declarations.at(-1)!
  const at = reflector.at(member)
  const unchecked = [
    ...rules.map((rule) => ({ package: rule.package, label: rule.source })),
    ...unknown.filter(({ isUninstalled }) => !isUninstalled).map(nameOfUse),
  ]
  const warnings = unknownWarnings(unknown, at)
  if (unchecked.length === 0) return warnings
  // `strict: true` has never seen the decorators of a compiled class, and must not stop an app for them now.
  const code = member.getSourceFile().isDeclarationFile ? 'UNREAD_DECORATOR' : 'UNREAD_RULE'
  const problem = "is not run, so a request is only checked by the field's type."
  const fix =
    'If it is a rule, write it with an attribute of this package, such as @Email(), @Min() or @Validate().'
  return [{ code, at, only: 'input', decorators: unchecked, problem, fix }, ...warnings]
}

/** A warning for the decorators on a class, an action or one of its parameters that the table does not list. */
export function unknownDecoratorWarnings(reflector: Reflector, declaration: Node): TypeWarning[] {
  const unknown = decoratorUses(reflector, declaration).filter((use) => !readingsOf(use))
  return unknown.length === 0 ? [] : unknownWarnings(unknown, reflector.at(declaration))
}

function unknownWarnings(uses: DecoratorUse[], at: string): TypeWarning[] {
  if (uses.length === 0) return []
  const packages = [...new Set(uses.map((use) => `'${use.package}'`))].join(', ')
  return [
    {
      code: 'UNREAD_DECORATOR',
      at,
      decorators: uses.map(nameOfUse),
      problem:
        'is not read, here or elsewhere. If it needs its own framework to guard a route, hide a field or change an answer, that does not happen.',
      fix: `Replace it with an attribute of this package, such as @ApiSecurity() or @WriteOnly(). If it is harmless, add ${packages} to \`allowDecorators\`.`,
    },
  ]
}

function nameOfUse(use: DecoratorUse): DecoratorName {
  return { package: use.package, label: `@${use.label}` }
}

/** Warnings for a field that is withheld only because it cannot be sent as meant, or that keeps its own name. */
export function unappliedMeaningWarnings(
  meanings: FieldMeaning[],
  member: string,
  at: string,
): TypeWarning[] {
  if (surely(meanings, 'writeOnly')) return []
  const withholding = meanings.find(withholds)
  if (withholding) return [{ ...withheldWarning(withholding), at, member, package: withholding.package }]
  const masking = meanings.find(({ means }) => means === 'masked')
  if (masking && surely(meanings, 'relation')) {
    const problem = `${masking.source} has a serializer. Where that gives no entity, responses leave the relation out.`
    const fix = 'Remove the serializer, and send its value from a getter with @ReadOnly().'
    return [{ code: 'WITHHELD_FIELD', only: 'output', at, member, package: masking.package, problem, fix }]
  }
  const renaming = meanings.find(({ means, isCertain }) => means === 'renamed' && isCertain)
  if (!renaming) return []
  const problem = `${renaming.source} gives it another name in JSON, which is not used.`
  const fix = 'Rename the field, or convert the object to a type that has that name.'
  return [{ code: 'UNREAD_DECORATOR', at, member, package: renaming.package, problem, fix }]
}

function withheldWarning({ means, isCertain, source }: FieldMeaning): TypeWarning {
  const warning = (cause: string, fix: string): TypeWarning => ({
    code: 'WITHHELD_FIELD',
    only: 'output',
    problem: `${cause}. Responses leave the stored value out.`,
    fix: `${fix} If it is a secret, add @WriteOnly().`,
  })
  if (!isCertain)
    return warning(
      `only running the code would tell whether ${source} hides it`,
      'Write the options as constants.',
    )
  if (means === 'grouped')
    return warning(
      `${source} shows it to some groups or versions, which are not known here`,
      'Return a type of its own to those who may see it.',
    )
  return warning(
    `${source} would change it, but only runs if the class's own toJSON() runs it`,
    'Send the changed value from a getter with @ReadOnly().',
  )
}
