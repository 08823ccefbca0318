import type { Literal, Notes } from '../shape/shape.js'

/** The keywords of a TypeBox or JSON schema that give it its structure. */
export type JsonSchema = {
  $id?: string
  $ref?: string
  $defs?: Record<string, JsonSchema>
  type?: string | string[]
  enum?: (Literal | null)[]
  const?: Literal | null
  properties?: Record<string, JsonSchema>
  patternProperties?: Record<string, JsonSchema>
  additionalProperties?: JsonSchema | boolean
  required?: string[]
  items?: JsonSchema | JsonSchema[]
  prefixItems?: JsonSchema[]
  minItems?: number
  anyOf?: JsonSchema[]
  oneOf?: JsonSchema[]
  allOf?: JsonSchema[]
} & Notes &
  Record<string, unknown>
