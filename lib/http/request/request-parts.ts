import type { TSchema } from '@sinclair/typebox'
import { checkerFor, sharedForm } from '../../codec/input/input-checker.js'
import type { Body } from '../../routing/inputs/inputs.js'
import { formatMessage } from '../../rules/default-messages.js'
import type { ObjectShape } from '../../schema/shape/shape.js'
import { fieldsReader } from './text/parse-text.js'
import { RequestError, validationFailed } from './request-error.js'

type Values = Record<string, unknown>
export type Outcome = { value: unknown } | { error: RequestError }

/** A part of a request, as Fastify's validation step runs it. */
export interface RequestPart {
  schema: TSchema
  validate(raw: unknown): Outcome
}

const refusal = (text: string): Outcome => ({ error: validationFailed([{ path: [], text }]) })

/** Fastify hands a validator null for a missing body, so our parser gives this for JSON's own null. */
export const jsonNull = Symbol('null')

export function bodyPart({ shape, absent }: Pick<Body, 'shape' | 'absent'>): RequestPart {
  const checker = checkerFor(shape)
  return {
    schema: checker.schema,
    validate(raw) {
      if (raw === null && absent === 'required') return refusal(formatMessage('required', { field: 'body' }))
      if (raw === null && absent !== 'empty') return { value: absent === 'null' ? null : undefined }
      const json = raw === jsonNull ? null : (raw ?? {})
      const issues = checker.issues(json, 'body')
      return issues ? { error: validationFailed(issues) } : { value: checker.hydrate(json) }
    },
  }
}

/** An object that is read from text: a query string, a path or headers. */
export function textPart(shape: ObjectShape, root: string): RequestPart {
  const checker = checkerFor(sharedForm(shape))
  let read: ((values: Values) => Values) | undefined
  return {
    schema: checker.schema,
    validate(raw) {
      const json = (read ??= fieldsReader(shape.fields))((raw ?? {}) as Values)
      const issues = checker.issues(json, root)
      return issues ? { error: validationFailed(issues) } : { value: checker.hydrate(json) }
    },
  }
}

/** A path with a bad value names nothing that exists. */
export function pathPart(shape: ObjectShape): RequestPart {
  const { schema, validate } = textPart(shape, 'path')
  return {
    schema,
    validate(raw) {
      // The router matches `/users/` with an empty value.
      for (const { name } of shape.fields) if ((raw as Values)[name] === '') delete (raw as Values)[name]
      const outcome = validate(raw)
      if ('value' in outcome) return outcome
      return {
        error: new RequestError(
          404,
          `Not Found: ${outcome.error.issues!.map(({ text }) => text).join('; ')}`,
        ),
      }
    },
  }
}

export const groupsKey = Symbol('query groups')

/** An action's query string. `request.query` keeps all its keys, and holds each group's object under `groupsKey`. */
export function queryPart(groups: ObjectShape[]): RequestPart {
  const parts = groups.map((group) => textPart(group, 'query'))
  return {
    schema:
      groups.length === 1
        ? parts[0]!.schema
        : checkerFor({ kind: 'object', fields: groups.flatMap(({ fields }) => fields) }).schema,
    validate(raw) {
      const outcomes = parts.map(({ validate }) => validate(raw))
      if (outcomes.every((outcome) => 'value' in outcome)) {
        const values = outcomes.map(({ value }) => value)
        return { value: Object.assign(raw ?? {}, ...values, { [groupsKey]: values }) }
      }
      return {
        error: validationFailed(
          outcomes.flatMap((outcome) => ('error' in outcome ? outcome.error.issues! : [])),
        ),
      }
    },
  }
}
