import type { ActionRouteOptions } from '../../types/options.js'
import type { ActionEntry, ControllerEntry } from '../manifest/manifest.js'
import type { Convention } from './conventions.js'
import type { Operation } from './operation.js'
import type { ActionAttributes } from './read-attributes.js'

export type OperationDetails = Pick<
  Operation,
  'operationId' | 'tags' | 'summary' | 'description' | 'deprecated' | 'hidden' | 'audiences' | 'routeOptions'
>

/** `List users` for `listUsers`, and `Get API key` for `getAPIKey`. */
export function summaryOf(name: string): string {
  const words = name.match(
    /\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+\d*(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}\d]+/gu,
  ) ?? [name]
  const text = words.map((word) => (/^.\p{Lu}/u.test(word) ? word : word.toLowerCase())).join(' ')
  return text.replace(/^./u, (first) => first.toUpperCase())
}

/** What an action's `@ApiDescription` says. */
export function descriptionOf(
  attributes: ActionAttributes,
): Partial<Pick<OperationDetails, 'summary' | 'description' | 'operationId'>> {
  return attributes.onAction('description')?.[0] ?? {}
}

export function readDetails(
  attributes: ActionAttributes,
  controller: Pick<ControllerEntry, 'doc'>,
  action: Pick<ActionEntry, 'doc'>,
  { operationId, tag }: Pick<Convention, 'operationId' | 'tag'>,
): OperationDetails {
  const [first, ...rest] = action.doc?.text?.split(/\n\s*\n/) ?? []
  const written = { summary: first?.replace(/\s*\n\s*/g, ' '), description: rest.join('\n\n') || undefined }
  const { operationId: givenId, ...given } = descriptionOf(attributes)
  const text = Object.keys(given).length > 0 ? given : written
  const taggedId = action.doc?.tags?.findLast(([name]) => name === 'operationId')?.[1]
  const audiences = attributes.nearest('audience')
  const ofClass = attributes.onClass('audience')
  // The docblock of a staff controller is not for the partners who see one of its actions.
  const isShownToOthers = ofClass !== undefined && audiences.some((name) => !ofClass.includes(name))
  const description = isShownToOthers ? undefined : controller.doc?.text
  return {
    operationId: givenId ?? taggedId ?? operationId,
    summary: text.summary || summaryOf(operationId),
    description: text.description,
    tags:
      attributes.onAction('tag')?.map((name) => ({ name })) ??
      (attributes.onClass('tag') ?? [tag || 'Default']).map((name) => ({ name, description })),
    deprecated: [action.doc, controller.doc].some((doc) =>
      doc?.tags?.some(([name]) => name === 'deprecated'),
    ),
    hidden: attributes.nearest('ignore').length > 0,
    audiences,
    routeOptions: attributes.all('routeOptions') as ActionRouteOptions[],
  }
}
