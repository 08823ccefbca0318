import type { TSchema } from '@sinclair/typebox'
import { checkerFor, type InputResult } from '../../codec/input/input-checker.js'
import { sharedShape } from '../../codec/input/shared-shape.js'
import type { Issue } from '../../codec/input/issues.js'
import type { PlannedBody } from '../../routing/inputs/inputs.js'
import { formObject } from '../../routing/inputs/text-forms.js'
import { formatMessage } from '../../rules/default-messages.js'
import { isAsync } from '../../schema/shape/reachable.js'
import type { ObjectShape } from '../../schema/shape/shape.js'
import { RequestError, validationFailed } from './request-error.js'
import { bracketed } from './text/brackets.js'
import { objectReader } from './text/field-reader.js'
import type { TextValues } from './text/values.js'

export type PartResult = { value: unknown } | { error: RequestError }

/** A part of a request, as Fastify's validation step runs it. */
export interface RequestPart {
  schema: TSchema
  /** `validate` may give a promise, whose value Fastify's own step would drop. */
  isAsync: boolean
  validate(raw: unknown): PartResult | Promise<PartResult>
  /** For a body that is parsed: whether it has such a field. */
  declares?(name: string): boolean
}

/** Stays synchronous for a value that is there already. */
export function andThen<Value, Result>(
  value: Value | Promise<Value>,
  next: (value: Value) => Result,
): Result | Promise<Result> {
  return value instanceof Promise ? value.then(next) : next(value)
}

export function issuesIn(outcomes: PartResult[]): Issue[] {
  return outcomes.flatMap((outcome) => ('error' in outcome ? outcome.error.issues! : []))
}

function outcomeOf(reading: InputResult): PartResult {
  return 'value' in reading ? reading : { error: validationFailed(reading.issues) }
}

/** Fastify hands a validator null for a missing body, so our parser gives this for JSON's own null. */
export const jsonNull = Symbol('null')

export function bodyPart({
  shape,
  absent,
  raw: rawForm,
}: Pick<PlannedBody, 'shape' | 'absent' | 'raw'>): RequestPart {
  const checker = checkerFor(rawForm ? { kind: 'unknown' } : shape)
  return {
    schema: checker.schema,
    isAsync: isAsync(shape),
    declares: rawForm ? undefined : (name) => formObject(shape).fields.some((field) => field.name === name),
    validate(raw) {
      if (raw === null && absent === 'required')
        return outcomeOf({ issues: [{ path: [], text: formatMessage('required', { field: 'body' }) }] })
      if (raw === null && absent !== 'empty') return { value: absent === 'null' ? null : undefined }
      if (rawForm) return { value: raw }
      return andThen(checker.read(raw === jsonNull ? null : (raw ?? {}), 'body'), outcomeOf)
    },
  }
}

/** A nested field is `filter[status]` to its client. */
function withBrackets({ path, text }: Issue): Issue {
  if (typeof path[1] !== 'string') return { path, text }
  return { path, text: text.replace(`${path[0]}.${path[1]}`, () => bracketed(path.slice(0, 2))) }
}

function textOutcomeOf(reading: InputResult): PartResult {
  return 'value' in reading ? reading : { error: validationFailed(reading.issues.map(withBrackets)) }
}

/** An object that is read from text: a query string, a path, headers or cookies. */
export function textPart(shape: ObjectShape, root: string): RequestPart {
  const checker = checkerFor(sharedShape(shape))
  let read: ((values: TextValues) => TextValues) | undefined
  return {
    schema: checker.schema,
    isAsync: isAsync(shape),
    validate(raw) {
      let json: TextValues
      try {
        json = (read ??= objectReader(shape))((raw ?? {}) as TextValues)
      } catch (error) {
        if (error instanceof RequestError) return { error }
        throw error
      }
      return andThen(checker.read(json, root), textOutcomeOf)
    },
  }
}

export const groupsKey = Symbol('groups')

/** The object of each group, in a query or a path that `groupedPart` has read. */
export function groupsOf(values: unknown): TextValues[] {
  return (values as { [groupsKey]: TextValues[] })[groupsKey]
}

/** Text that several objects share. It keeps all its keys, and holds each group's object under `groupsKey`. */
export function groupedPart(groups: ObjectShape[], root: string): RequestPart {
  const parts = groups.map((group) => textPart(group, root))
  const [only] = parts
  if (only && parts.length === 1 && !only.isAsync) {
    return {
      ...only,
      validate(raw) {
        const outcome = only.validate(raw) as PartResult
        if ('error' in outcome) return outcome
        const value: { [groupsKey]?: unknown[] } = Object.assign(raw ?? {}, outcome.value)
        value[groupsKey] = [outcome.value]
        return { value }
      },
    }
  }
  const join = (raw: unknown, outcomes: PartResult[]): PartResult => {
    if (!outcomes.every((outcome) => 'value' in outcome))
      return { error: validationFailed(issuesIn(outcomes)) }
    const values = outcomes.map(({ value }) => value)
    return { value: Object.assign(raw ?? {}, ...values, { [groupsKey]: values }) }
  }
  const waits = parts.some((part) => part.isAsync)
  return {
    schema: checkerFor({ kind: 'object', fields: groups.flatMap(({ fields }) => fields) }).schema,
    isAsync: waits,
    validate(raw) {
      const outcomes = parts.map(({ validate }) => validate(raw))
      return waits ? Promise.all(outcomes).then((all) => join(raw, all)) : join(raw, outcomes as PartResult[])
    },
  }
}

function notFoundOf(outcome: PartResult): PartResult {
  if ('value' in outcome) return outcome
  return {
    error: new RequestError(404, `Not Found: ${outcome.error.issues!.map(({ text }) => text).join('; ')}`),
  }
}

/** A path with a bad value names nothing that exists. */
export function pathPart(shape: ObjectShape, part = textPart(shape, 'path')): RequestPart {
  return {
    ...part,
    validate(raw) {
      // The router matches `/users/` with an empty value.
      for (const { name } of shape.fields)
        if ((raw as TextValues)[name] === '') delete (raw as TextValues)[name]
      return andThen(part.validate(raw), notFoundOf)
    },
  }
}
