import { InvalidAction } from '../diagnostics/errors.js'
import type { Doc } from '../manifest/type-node.js'
import { findAudience } from '../options/audiences.js'
import type { Settings } from '../options/settings.js'
import type { ActionAttributes } from './read-attributes.js'

/** Stops start-up unless the `@ApiAudience` of an action or a webhook is known and clear. `docs` are its own and its class's. */
export function checkAudiences(
  attributes: ActionAttributes,
  docs: (Doc | undefined)[],
  place: string,
  { audiences }: Settings,
): void {
  const tag = docs.flatMap((doc) => doc?.tags ?? []).find(([name]) => /^(?:api)?audience$/i.test(name))
  if (tag && audiences.length > 1)
    throw new InvalidAction(
      place,
      `the docblock tag @${tag[0]} hides nothing. Write the attribute @ApiAudience(…) in its place.`,
    )

  const names = attributes.nearest('audience')
  if (names.length === 0) return
  for (const name of names) findAudience(audiences, name, `${place}: @ApiAudience`)

  // Whoever writes `@ApiAudience('staff') class Admin extends Crud` may not know that `Crud.listAction` is the partners'.
  const classes = attributes.overruledByParent('audience')
  if (!classes) return
  const ofClass = attributes.onClass('audience')!
  const escaped = names.find((name) => !ofClass.includes(name))
  if (!escaped) return
  const { subclass, parent } = classes
  throw new InvalidAction(
    place,
    `${subclass.name} is for ${ofClass.join(' and ')}, but the @ApiAudience of ${parent.name}.${attributes.member} would show it to ${escaped}. Override it in ${subclass.name}, and give it the @ApiAudience that you mean.`,
  )
}
