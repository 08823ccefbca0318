import { type Answer, answerWarningCode, isValue } from '../../manifest/answer-node.js'
import { hasNoContent } from './outputs.js'
import type { OutputPlan } from './plan-outputs.js'

/** Warns where what an action sends is not what its author seems to expect. `status` is that of a bare return. */
export function reportAnswers(plan: OutputPlan, status: number): void {
  const { action, place, settings } = plan
  for (const warning of action.answerWarnings ?? []) settings.warn({ ...warning, place })
  reportComputed(plan, status)
  reportUnsent(plan, status)
  reportDiscarded(plan, status)
}

function reportComputed({ action, declared, place, settings }: OutputPlan, status: number): void {
  if (action.anyStatus !== 'computed' || declared.size > 0) return
  settings.warn({
    code: answerWarningCode(action, 'UNREAD_ANSWER'),
    place,
    problem: `it sets a status that is no constant, so the document may lack it, and shows its answer under ${status}.`,
    fix: 'Write the number, or add @ApiResponse(status, Class) for each.',
  })
}

function reportUnsent({ action, declared, place, settings }: OutputPlan, status: number): void {
  const hasAnyStatus = (answer: Answer): boolean =>
    (answer.kind === 'undeclared' && !answer.traced) || answer.kind === 'foreign'
  if (action.anyStatus || action.answers.some(hasAnyStatus)) return
  const sent = new Set(
    action.answers.flatMap((answer) =>
      answer.kind === 'error' ? [] : [(answer as { status?: number }).status ?? status],
    ),
  )
  // Hooks answer with redirects and errors, but a success is the action's own.
  for (const code of declared.keys()) {
    if (code >= 300 || code === status || sent.has(code)) continue
    settings.warn({
      code: answerWarningCode(action, 'UNSENT_RESPONSE'),
      place,
      problem: `@ApiResponse(${code}) documents a status that the action never sends: it answers ${[...sent].join(' or ') || status}.`,
      fix: `Return this.json(value, ${code}), or write @ApiResponse(${status}).`,
    })
  }
}

function reportDiscarded({ action, declared, place, settings }: OutputPlan, status: number): void {
  const isUntyped = (answer: Answer): boolean => answer.kind === 'json' && answer.type.kind === 'unknown'
  const discarded = action.answers
    .filter((answer) => !isUntyped(answer))
    .flatMap((answer) => (isValue(answer) ? [answer.status ?? status] : []))
    .find((code) => hasNoContent(code) && code < 300 && !declared.has(code))
  if (!discarded) return
  settings.warn({
    code: answerWarningCode(action, 'DISCARDED_RESULT'),
    place,
    problem: `it returns a value, but answers ${discarded}, which has no body, so the value is not sent.`,
    fix: `Return this.json(value, 200) to send it. Otherwise return nothing, or add @ApiResponse(${discarded}).`,
  })
}
