import { fieldMessage, type MessageKey } from '../../rules/default-messages.js'
import { wordedMessage } from '../../validation/worded-message.js'
import { InvalidArgumentError, RecordBusyError } from '../errors.js'
import type { RecordState, WriteInProgress } from './state.js'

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
 * Runs one write. `attempt` resolves to the events that follow its success; it has failed if it leaves
 * a message. The record is free again by the time those events run, so they may save it.
 */
export async function operate(
  state: RecordState,
  eventIfRefused: Event,
  attempt: () => Promise<Event[] | void>,
): Promise<boolean> {
  if (state.writing) throw new RecordBusyError(state.info.name)
  const writing: WriteInProgress = { validations: [], uniqueMessages: [], written: [] }
  state.writing = writing
  state.forgetMessages()
  const onSuccess = await attempt().finally(() => {
    state.writing = undefined
    const isSave = eventIfRefused === 'notSaved'
    if (isSave) state.updated = writing.written
  })
  const succeeded = !state.isRefused
  for (const event of succeeded ? onSuccess! : (['onValidationFails', eventIfRefused] as const))
    if (state.record[event]) await fire(state, event)
  return succeeded
}

/** Fires events in order until one returns false or appends a message. */
export async function permits(state: RecordState, ...events: Event[]): Promise<boolean> {
  for (const event of events) {
    const result = state.record[event] ? await fire(state, event) : undefined
    const { validations } = state.writing!
    if (validations.length > 0) await Promise.all(validations)
    if (event === 'validation' && result !== undefined && typeof result !== 'boolean') {
      throw new InvalidArgumentError(
        'validation() must return true, false or the result of this.validate(validation)',
      )
    }
    if (result === false && !state.isRefused) {
      if (event === 'validation') refuse(state, 'InvalidValue', 'invalidRecord')
      else refuse(state, 'Cancelled', 'operationCancelled')
    }
    if (state.isRefused) return false
  }
  return true
}

/** A message about several fields names them all and is filed under the first. */
export function refuse(state: RecordState, type: string, key: MessageKey, fields: string[] = []): void {
  const wording = { message: fieldMessage(key), label: fields.join(', ') }
  state.messages.appendMessage(wordedMessage(wording, fields[0], type))
}
