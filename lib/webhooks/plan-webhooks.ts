import type { Class } from '../../types/class.js'
import { membersWith } from '../attributes/metadata.js'
import { InvalidOption, InvalidWebhook, UnknownSecurityScheme } from '../diagnostics/errors.js'
import type { AppTypes } from '../loading/app-types.js'
import type { ControllerEntry, Manifest } from '../manifest/manifest.js'
import type { FieldNode, ObjectNode, TypeNode } from '../manifest/type-node.js'
import { accessOf } from '../routing/access.js'
import { checkAudiences } from '../routing/check-audiences.js'
import { ActionAttributes } from '../routing/read-attributes.js'
import { readDetails } from '../routing/read-details.js'
import { buildField } from '../schema/build/build-field.js'
import { fieldPlace, type Place, placeText } from '../schema/build/place.js'
import type { ShapeBuilder } from '../schema/build/shape-builder.js'
import { loadMarks } from '../schema/marks/load-marks.js'
import type { WriteOnlyMarks } from '../schema/marks/write-only-marks.js'
import { hasFile } from '../schema/shape/reachable.js'
import type { Field } from '../schema/shape/shape.js'
import { checkMixedIn } from './check-mixed-in.js'
import type { Webhook } from './webhook.js'

/** The class of the `webhooks` option, and what reading its fields needs. */
interface EventsClass {
  events: Class
  entry: ControllerEntry
  place: Place
  output: ShapeBuilder
  marks: WriteOnlyMarks
}

const noJsonForm = 'its payload has no JSON form. For an event with no data, write `null`.'

/** A webhook for each field of the class in the `webhooks` option. */
export async function planWebhooks(types: AppTypes): Promise<Webhook[]> {
  const { webhooks: events, warn } = types.settings
  if (!events) return []
  const { node, entry } = await types.webhooks(events)
  const { output } = await types.builders()
  const [voidField] = entry.voidFields ?? []
  if (voidField) throw new InvalidWebhook(`${entry.at} ${entry.name}.${voidField}`, noJsonForm)
  const type = objectOf(node, entry, output.manifest)
  const place = { at: entry.at, member: entry.name }
  checkAttributes(events, type, place)
  for (const field of type.fields)
    await checkMixedIn(output.catalog, events, field, placeText(fieldPlace(field, place)))
  for (const warning of entry.warnings ?? []) warn(warning)
  output.report(type.doubts, place)

  await output.prepare([node])
  const controllers = (await types.controllers()).map(([, each]) => each)
  const marks = await loadMarks(output, [entry, ...controllers])
  return type.fields.map((field) => planWebhook({ events, entry, place, output, marks }, field))
}

function objectOf(node: TypeNode, { name, at }: ControllerEntry, manifest: Manifest): TypeNode & ObjectNode {
  const type = node.kind === 'ref' ? manifest.types[node.id]!.type : node
  const hasOnlyFields = type.kind === 'object' && !type.rest && !type.json
  if (hasOnlyFields && type.fields.length > 0) return type
  throw new InvalidOption(
    'webhooks',
    `names ${name} (${at}), which is no list of webhooks. Give it nothing but a public field for each, such as 'order.paid'!: Order.`,
  )
}

/** These attributes compile on any field, and would silently do nothing. */
function checkAttributes(events: Class, { fields }: ObjectNode, place: Place): void {
  const [member] = membersWith(events, [
    'route',
    'routeOptions',
    'response',
    'paginated',
    'rule',
    'validator',
    'access',
  ])
  const field = fields.find(({ name }) => name === member)
  if (!field) return
  throw new InvalidWebhook(
    placeText(fieldPlace(field, place)),
    'a webhook takes no attribute but @ApiAudience, @ApiDescription, @ApiIgnore, @ApiSecurity and @ApiTag.',
  )
}

function planWebhook(
  { events, entry, place: classPlace, output, marks }: EventsClass,
  field: FieldNode,
): Webhook {
  const { name } = field
  const { settings } = output
  const place = fieldPlace(field, classPlace)
  const where = placeText(place)
  const { shape, notes } = checkedPayload(buildField(output, field, place), where)

  const attributes = new ActionAttributes(events, name)
  const details = readDetails(attributes, entry, field, { operationId: operationIdOf(name), tag: 'Webhooks' })
  checkAudiences(attributes, [field.doc, entry.doc], where, settings)
  // `defaultSecurity` is about those who call the app. Here the app is the caller.
  const { security, securityChoices } = accessOf(attributes.nearest('security'), where)
  const unknown = security.find((scheme) => !Object.hasOwn(settings.security, scheme.name))
  if (unknown) throw new UnknownSecurityScheme(where, unknown.name)
  return { ...details, name, payload: shape, examples: notes?.examples, securityChoices, marks }
}

function checkedPayload(field: Field, place: string): Field {
  if (hasFile(field.shape))
    throw new InvalidWebhook(
      place,
      'its payload has a File, which JSON cannot carry. Send a URL, or a Buffer.',
    )
  if (field.notes?.writeOnly)
    throw new InvalidWebhook(place, 'its whole payload is write-only, so nothing could be sent.')
  if (field.shape.kind === 'never') throw new InvalidWebhook(place, noJsonForm)
  return field
}

/** `onOrderPaid` for `order.paid`. Linters refuse an id with letters outside ASCII. */
function operationIdOf(name: string): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[A-Za-z\d]+/g) ?? ['event']
  return `on${words.map((word) => word[0]!.toUpperCase() + word.slice(1)).join('')}`
}
