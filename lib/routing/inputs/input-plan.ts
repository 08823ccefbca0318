import type { HttpMethod } from '../../attributes/metadata.js'
import type { Warn } from '../../diagnostics/warnings.js'
import type { MarkerNode } from '../../manifest/parameter-node.js'
import type { Field } from '../../schema/shape/shape.js'
import type { Inputs } from './inputs.js'

/** A value that the client sends. Its field has its name on the wire. */
export interface SentParameter {
  field: Field
  marker?: MarkerNode
  /** It is a type argument of `FastifyRequest`, and no parameter of its own. */
  ofRequest?: boolean
}

export type Parameter =
  | SentParameter
  | { injected: 'reply' }
  | { injected: 'request'; parts: SentParameter[] }
  | ({ injected: 'principal' } & Inputs['principals'][number])

export interface InputPlan {
  place: string
  method: HttpMethod
  placeholders: string[]
  /** The placeholders in the prefix of the scope around the plugin. */
  inherited: string[]
  parameters: Parameter[]
  /** `added` also gives the action `page` and `limit` if it lacks them. */
  paging: 'none' | 'bounded' | 'added'
  maxPageSize: number
  rejectsUnknownFields: boolean
  warn: Warn
}

export function sentOf(parameters: Parameter[]): SentParameter[] {
  return parameters.filter((parameter) => 'field' in parameter)
}

export function requestPartsOf(parameters: Parameter[]): SentParameter[] {
  return parameters.flatMap((parameter) => ('parts' in parameter ? parameter.parts : []))
}

/** A type argument of `FastifyRequest` that cannot be honoured does not stop the app. */
export function warnUnchecked(warn: Warn, place: string, part: string, reason: string): void {
  warn({
    code: 'UNREAD_PARAMETER',
    place,
    problem: `the ${part} of its FastifyRequest is neither checked nor documented: ${reason}`,
    fix: `Mend that, or declare it as unknown.`,
  })
}
