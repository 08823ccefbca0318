import type { Class } from '../../types/class.js'
import { type Attributes, attributesByClass, membersWith, ownAttributes } from '../attributes/metadata.js'
import { InvalidAction } from '../diagnostics/errors.js'
import type { ControllerEntry } from '../manifest/manifest.js'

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

  /** The two classes, if an attribute on a parent's action takes the place of one on a subclass itself. */
  overruledByParent(kind: keyof Attributes): { subclass: Class; parent: Class } | undefined {
    const subclass = this.#nearestWith(kind)
    const parent = this.#nearestWith(kind, this.member)
    if (!subclass || !parent || !(subclass.prototype instanceof parent)) return undefined
    // A decorator such as `@autoInjectable()` has put a nameless subclass in the place of the one class that was written.
    const isStandIn =
      subclass === this.controller && subclass.name === '' && Object.getPrototypeOf(subclass) === parent
    return isStandIn ? undefined : { subclass, parent }
  }

  /** The class of the chain whose attribute counts: the one on the class itself, or else that on `member`. */
  #nearestWith(kind: keyof Attributes, member?: string): Class | undefined {
    for (let owner = this.controller; owner; owner = Object.getPrototypeOf(owner)) {
      if (ownAttributes(owner, kind, { member }).length > 0) return owner
    }
    return undefined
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

/** An attribute on a method that is no action would silently do nothing. */
export function checkStrayAttributes(controller: Class, entry: ControllerEntry): void {
  const stray = membersWith(controller, [
    'route',
    'security',
    'response',
    'paginated',
    'routeOptions',
    'audience',
  ]).find((member) => !entry.actions.some(({ name }) => name === member))
  if (!stray) return
  const fix = `Only public methods named like ${stray.replace(/(?:Action)?$/, 'Action')} become routes.`
  throw new InvalidAction(
    `${entry.at} ${entry.name}.${stray}`,
    `it has a route attribute, but is no action. ${fix}`,
  )
}
