import type { Class } from '../../../types/class.js'
import type { ActionEntry } from '../../manifest/manifest.js'
import type { MarkerNode, ValueParameter } from '../../manifest/parameter-node.js'
import type { FieldNode } from '../../manifest/type-node.js'
import { buildField } from '../../schema/build/build-field.js'
import { type Place, placeText } from '../../schema/build/place.js'
import type { ShapeBuilder } from '../../schema/build/shape-builder.js'
import { type Parameter, type SentParameter, warnUnchecked } from './input-plan.js'

const requestSources: Record<string, MarkerNode['source']> = {
  Body: 'body',
  Querystring: 'query',
  Params: 'path',
  Headers: 'header',
}

/** `acceptLanguage` is `accept-language`. A name that is not in camel case stays as it is. */
export function headerName(name: string): string {
  if (!/^[a-z][a-zA-Z\d]*$/.test(name)) return name
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, '-').toLowerCase()
}

function wireName({ name, marker }: ValueParameter): string {
  if (marker?.source === 'body') return 'body'
  return marker?.name ?? (marker?.source === 'header' ? headerName(name) : name)
}

/** `name` is such as `UserController.getAction`. */
export function buildParameters(
  builder: ShapeBuilder,
  controller: Class,
  action: ActionEntry,
  name: string,
): Parameter[] {
  return action.parameters.map((node, parameter): Parameter => {
    const place = { at: ('at' in node && node.at) || action.at, member: `${name}(${node.name})` }
    if (!('injected' in node)) {
      const source = { owner: controller, position: { member: action.name, parameter } }
      return {
        field: buildField(builder, { ...node, name: wireName(node) }, place, source),
        marker: node.marker,
      }
    }
    if (node.injected === 'principal') return node
    if (node.injected === 'reply') return { injected: 'reply' }
    const parts = 'type' in node ? node.type.fields.flatMap((part) => buildPart(builder, part, place)) : []
    return { injected: 'request', parts }
  })
}

function buildPart(builder: ShapeBuilder, node: FieldNode, place: Place): SentParameter[] {
  try {
    const field = buildField(builder, node, place)
    return [{ field, marker: { source: requestSources[node.name]! }, ofRequest: true }]
  } catch (error) {
    const { code, message } = error as Error & { code?: string }
    if (!code?.startsWith('FST_PHALCON_')) throw error
    warnUnchecked(
      builder.settings.warn,
      placeText(place),
      node.name,
      message.replace(`${placeText(place)}: `, ''),
    )
    return []
  }
}
