import { ownAttributes } from '../attributes/metadata.js'
import type { Warn } from '../diagnostics/warnings.js'
import { type Access, accessOf } from './access.js'
import type { Operation } from './operation.js'
import { ActionAttributes } from './read-attributes.js'

/** The schemes that together let a caller in, each with its scopes. */
type SecurityChoice = Access['securityChoices'][number]

/**
 * An action's `@ApiSecurity` replaces its class's. Where both stand in one class, the author sees that.
 * But whoever writes `@ApiSecurity('bearer', ['admin']) class Admin extends Crud` may not know that
 * `Crud.deleteAction` has an attribute of its own, which lets in every user.
 */
export function reportEscapedSecurity(operation: Operation, warn: Warn): void {
  const { controller, action, at, name } = operation
  const classes = new ActionAttributes(controller, action).overruledByParent('security')
  if (!classes) return
  const { subclass: guarded, parent } = classes

  const place = `${at} ${name}`
  const ofClass = choicesOf(accessOf(ownAttributes(guarded, 'security'), place))
  const escape = choicesOf(operation).find((choice) => !ofClass.some((asked) => covers(choice, asked)))
  if (!escape) return
  const className = guarded.name || name.split('.')[0]
  warn({
    code: 'ESCAPED_SECURITY',
    place,
    problem:
      `${className} requires ${ofClass.map(choiceText).join(' or ')}, but this action inherits the ` +
      `@ApiSecurity of ${parent.name || 'a parent'}.${action}, so a caller needs ${choiceText(escape)}.`,
    fix: `Override ${action} in ${className}, and give it the @ApiSecurity that you mean.`,
  })
}

/** An open action has one choice, which asks for nothing. */
function choicesOf({ securityChoices }: Access): SecurityChoice[] {
  return securityChoices.length > 0 ? securityChoices : [{}]
}

/** Whether every caller who meets `choice` also meets `asked`. */
function covers(choice: SecurityChoice, asked: SecurityChoice): boolean {
  return Object.entries(asked).every(
    ([scheme, scopes]) =>
      Object.hasOwn(choice, scheme) && scopes.every((scope) => choice[scheme]!.includes(scope)),
  )
}

function choiceText(choice: SecurityChoice): string {
  const schemes = Object.entries(choice).map(([scheme, scopes]) =>
    scopes.length > 0 ? `${scheme}(${scopes.join(', ')})` : scheme,
  )
  return schemes.join(' and ') || 'no credentials'
}
