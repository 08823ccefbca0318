import type { ActionRouteOptions } from '../../types/options.js'
import type { ActionEntry, ControllerEntry } from '../manifest/manifest.js'
import type { Convention } from './conventions.js'
import type { Operation } from './operation.js'
import type { ActionAttributes } from './read-attributes.js'

type Details = Pick<
  Operation,
  'operationId' | 'tags' | 'summary' | 'description' | 'deprecated' | 'hidden' | 'routeOptions'
>

export function readDetails(
  attributes: ActionAttributes,
  controller: ControllerEntry,
  action: ActionEntry,
  { operationId, tag }: Convention,
): Details {
  const [first, ...rest] = action.doc?.text?.split(/\n\s*\n/) ?? []
  const written = { summary: first?.replace(/\s*\n\s*/g, ' '), description: rest.join('\n\n') || undefined }
  const description = controller.doc?.text
  return {
    operationId,
    ...(attributes.onAction('description')?.[0] ?? written),
    tags:
      attributes.onAction('tag')?.map((name) => ({ name })) ??
      (attributes.onClass('tag') ?? [tag || 'Default']).map((name) => ({ name, description })),
    deprecated: [action.doc, controller.doc].some((doc) =>
      doc?.tags?.some(([name]) => name === 'deprecated'),
    ),
    hidden: attributes.nearest('ignore').length > 0,
    routeOptions: attributes.all('routeOptions') as ActionRouteOptions[],
  }
}
