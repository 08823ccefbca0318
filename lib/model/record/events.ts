import { formatMessage, type MessageKey } from '../../rules/default-messages.js'
import { Message } from '../../validation/message.js'
import { Messages } from '../../validation/messages.js'
import { InvalidArgumentError, RecordBusyError } from '../errors.js'
import type { RecordState } from './state.js'

export const EVENTS = [
  'beforeValidation',
  'validation',
  'afterValidation',
  'beforeSave',
  'beforeCreate',
  'beforeUpdate',
  'beforeDelete',
  'afterCreate',
  'afterUpdate',
  'afterSave',
  'afterDelete',
  'onValidationFails',
  'notSaved',
  'notDeleted',
] as const

export type Event = (typeof EVENTS)[number]

function fire({ record }: RecordState, event: Event): unknown {
  return (record[event] as (() => unknown) | undefined)?.()
}

/**
 * Frames one write. `attempt` resolves to the events that follow its success; it has failed if it leaves
 * a message. The record is free again by the time those events run, so they may save it.
 */
export async function operate(
  state: RecordState,
  onFailure: Event,
  attempt: () => Promise<Event[] | void>,
): Promise<boolean> {
  if (state.busy) throw new RecordBusyError(state.info.name)
  Object.assign(state, { busy: true, messages: new Messages(), validations: [], uniqueMessages: [] })
  const onSuccess = await attempt().finally(() => (state.busy = false))
  const succeeded = state.messages.length === 0
  for (const event of succeeded ? onSuccess! : (['onValidationFails', onFailure] as const))
    await fire(state, event)
  return succeeded
}

/** Fires events in order until one returns false or appends a message. */
export async function permits(state: RecordState, ...events: Event[]): Promise<boolean> {
  for (const event of events) {
    const verdict = await fire(state, event)
    await Promise.all(state.validations)
    if (event === 'validation' && verdict !== undefined && typeof verdict !== 'boolean') {
      throw new InvalidArgumentError(
        'validation() must return true, false or the result of this.validate(validation)',
      )
    }
    if (verdict === false && state.messages.length === 0) {
      if (event === 'validation') refuse(state, 'InvalidValue', 'invalidRecord')
      else refuse(state, 'Cancelled', 'operationCancelled')
    }
    if (state.messages.length > 0) return false
  }
  return true
}

/** A message about several fields names them all and is filed under the first. */
export function refuse(state: RecordState, type: string, key: MessageKey, fields: string[] = []): void {
  state.messages.appendMessage(new Message(formatMessage(key, { field: fields }), fields[0], type))
}
