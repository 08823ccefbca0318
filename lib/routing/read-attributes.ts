import type { ActionRouteOptions } from '../../types/options.js'
import { type Attributes, attributesByClass, membersWith } from '../attributes/metadata.js'
import { InvalidAction } from '../diagnostics/errors.js'
import type { ActionEntry, ControllerEntry } from '../manifest/manifest.js'
import type { Class } from '../schema/shape/shape.js'
import type { Operation } from './operation.js'

/** The attributes of an action. A subclass or an override inherits each kind, until it has its own. */
export class ActionAttributes {
  constructor(
    readonly controller: Class,
    readonly member: string,
  ) {}

  onAction<Kind extends keyof Attributes>(kind: Kind): Attributes[Kind][] | undefined {
    return attributesByClass(this.controller, kind, { member: this.member }).at(-1)
  }

  onClass<Kind extends keyof Attributes>(kind: Kind): Attributes[Kind][] | undefined {
    return attributesByClass(this.controller, kind).at(-1)
  }

  nearest<Kind extends keyof Attributes>(kind: Kind): Attributes[Kind][] {
    return this.onAction(kind) ?? this.onClass(kind) ?? []
  }

  /** Those of the class and then of the action, a parent's first. */
  all<Kind extends keyof Attributes>(kind: Kind): Attributes[Kind][] {
    const { controller, member } = this
    return [
      ...attributesByClass(controller, kind),
      ...attributesByClass(controller, kind, { member }),
    ].flat() as Attributes[Kind][]
  }
}

type Details = Pick<
  Operation,
  'tags' | 'summary' | 'description' | 'deprecated' | 'hidden' | 'security' | 'routeOptions'
>

export function readDetails(
  attributes: ActionAttributes,
  controller: ControllerEntry,
  action: ActionEntry,
  tag: string,
): Details {
  const [first, ...rest] = action.doc?.text?.split(/\n\s*\n/) ?? []
  const written = { summary: first?.replace(/\s*\n\s*/g, ' '), description: rest.join('\n\n') || undefined }
  const description = controller.doc?.text
  const security = attributes.nearest('security')
  if (security.length > 1 && security.includes(false)) {
    throw new InvalidAction(
      `${action.at} ${controller.name}.${action.name}`,
      '@ApiSecurity(false) contradicts the @ApiSecurity beside it.',
    )
  }
  return {
    ...(attributes.onAction('description')?.[0] ?? written),
    tags:
      attributes.onAction('tag')?.map((name) => ({ name })) ??
      (attributes.onClass('tag') ?? [tag]).map((name) => ({ name, description })),
    deprecated: [action.doc, controller.doc].some((doc) =>
      doc?.tags?.some(([name]) => name === 'deprecated'),
    ),
    hidden: attributes.nearest('ignore').length > 0,
    security: security.filter((requirement) => requirement !== false),
    routeOptions: attributes.all('routeOptions') as ActionRouteOptions[],
  }
}

/** An attribute on a method that is no action would silently do nothing. */
export function checkStrayAttributes(controller: Class, entry: ControllerEntry): void {
  const stray = membersWith(controller, ['route', 'security', 'response', 'paginated', 'routeOptions']).find(
    (member) => !entry.actions.some(({ name }) => name === member),
  )
  if (!stray) return
  const fix = `Only public methods named like ${stray.replace(/(?:Action)?$/, 'Action')} become routes.`
  throw new InvalidAction(
    `${entry.at} ${entry.name}.${stray}`,
    `it has a route attribute, but is no action. ${fix}`,
  )
}
