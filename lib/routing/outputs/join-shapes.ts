import { AmbiguousResponse, NoJsonForm } from '../../diagnostics/errors.js'
import { answerWarningCode } from '../../manifest/answer-node.js'
import type { TypeNode } from '../../manifest/type-node.js'
import { hasFile } from '../../schema/shape/reachable.js'
import type { Shape } from '../../schema/shape/shape.js'
import { shapeText } from '../../schema/shape/shape-text.js'
import { areAmbiguous } from '../../schema/shape/tell-apart.js'
import { isNullable, flatMembers, unionOf } from '../../schema/shape/union.js'
import type { OutputPlan } from './plan-outputs.js'

/** The one shape for all the types that a status is answered with. */
export function joinShapes({ action, build, place }: OutputPlan, status: number, nodes: TypeNode[]): Shape {
  const shapes = nodes.map(build)
  const isNullKnown = shapes.some(
    (shape) => shape.kind !== 'null' && (isNullable(shape) || shape.kind === 'unknown'),
  )
  const hasList = shapes.some((shape) => shape.kind === 'array' && shape.items.kind !== 'never')
  const joined = unionOf(
    shapes.filter(
      (shape) =>
        !(shape.kind === 'null' && isNullKnown) &&
        !(hasList && shape.kind === 'array' && shape.items.kind === 'never'),
    ),
  )
  if (hasFile(joined))
    throw new NoJsonForm(
      place,
      'File, inside a response,',
      'Return the file alone, or its bytes as a Buffer field.',
    )
  if (action.declared || joined.kind !== 'union' || joined.identity) return joined
  const groups = joined.members.flatMap((member) => (member.identity ? [member] : flatMembers(member)))
  for (const [index, first] of groups.entries()) {
    const second = groups.slice(index + 1).find((other) => areAmbiguous(first, other))
    if (second) throw new AmbiguousResponse(place, status, `${shapeText(first)} and ${shapeText(second)}`)
  }
  return { ...joined, exclusive: groups.every(({ kind }) => kind !== 'union') }
}

/**
 * Like `joinShapes`, but a type that cannot be built is a warning.
 * The app starts, and sending such a value is a 500.
 */
export function joinOrReport(
  plan: OutputPlan,
  status: number,
  nodes: TypeNode[],
  what: string,
): Shape | undefined {
  try {
    return joinShapes(plan, status, nodes)
  } catch (error) {
    const { code, message } = error as Error & { code?: string }
    if (!code?.startsWith('FST_PHALCON_')) throw error
    plan.settings.warn({
      code: answerWarningCode(plan.action, 'UNREAD_ANSWER'),
      place: plan.place,
      problem: `${what} cannot be sent, and will be a 500.`,
      fix: message,
    })
    return undefined
  }
}
