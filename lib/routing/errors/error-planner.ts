import { type ErrorAnswer, errorsIn } from '../../manifest/error-answer.js'
import type { ActionEntry } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'
import { type Place, placeText } from '../../schema/build/place.js'
import type { ShapeBuilder } from '../../schema/build/shape-builder.js'
import type { Shape } from '../../schema/shape/shape.js'
import { unionOf } from '../../schema/shape/union.js'
import type { Operation } from '../operation.js'
import { mappedStatuses } from './mapped-statuses.js'

type ErrorPlanner = (action: ActionEntry, operation: Operation) => void

/** Imports what the errors of these actions need, and gives the function that adds those of one to its responses. */
export async function errorPlanner(actions: ActionEntry[], output: ShapeBuilder): Promise<ErrorPlanner> {
  const { catalog, settings } = output
  const all = actions.flatMap(({ answers }) => errorsIn(answers))
  const thrown = all.flatMap((error) => error.thrown ?? [])
  const mapped = await mappedStatuses(thrown, catalog, settings)
  await output.prepare(all.flatMap(({ details }) => details ?? []))
  for (const { warning } of all) if (warning) settings.warn(warning)

  const statusOf = ({ status, thrown }: ErrorAnswer): number | undefined => {
    if (!thrown) return status
    const nearest = thrown.classes.find((key) => mapped.has(key))
    if (nearest) return mapped.get(nearest)
    return thrown.status === 'validation' ? settings.validationStatus : thrown.status
  }

  return (action, { at, name, responses }) => {
    const place = { at, member: `${name}()` }
    const details = new Map<number, Map<string | undefined, TypeNode | undefined>>()
    for (const error of errorsIn(action.answers)) {
      const status = statusOf(error)
      if (!status) continue
      if (!details.has(status)) details.set(status, new Map())
      details.get(status)!.set(JSON.stringify(error.details), error.details)
    }
    for (const [status, nodes] of details) {
      const shapes = [...nodes.values()].flatMap((node) => (node ? buildOrReport(output, node, place) : []))
      const detailed = shapes.length > 0 && {
        details: unionOf(shapes),
        mayBeBare: shapes.length < nodes.size,
      }
      responses.set(status, { ...responses.get(status), error: true, ...detailed })
    }
  }
}

function buildOrReport(output: ShapeBuilder, details: TypeNode, place: Place): Shape[] {
  try {
    return [output.build(details, place)]
  } catch (error) {
    const { code, message } = error as Error & { code?: string }
    if (!code?.startsWith('FST_PHALCON_')) throw error
    output.settings.warn({
      code: 'UNREAD_ERROR',
      place: placeText(place),
      problem: 'the details of one of its errors cannot be read, so it is sent without them.',
      fix: message.replace(`${placeText(place)}: `, ''),
    })
    return []
  }
}
