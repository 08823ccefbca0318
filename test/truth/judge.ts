import { randomUUID } from 'node:crypto'
import { registerSchema, setShouldValidateFormat, validate } from '@hyperjump/json-schema/draft-2020-12'
import '@hyperjump/json-schema/formats'
import type { Json } from '../harness/document.js'

setShouldValidateFormat(true)

/** Whether a value passes one of a document's schemas. */
export type Judge = (schema: Json, value: unknown) => Promise<boolean>

/** Judges by a JSON Schema 2020-12 validator that shares no code with the server's. */
export function judgeOf(document: Json): Judge {
  const validators = new Map<Json, Promise<(value: Json) => { valid: boolean }>>()
  const components = `urn:uuid:${randomUUID()}`
  const register = (schema: Json, id: string) => {
    const text = JSON.stringify(schema).replaceAll('"#/components/schemas/', `"${components}#/$defs/`)
    registerSchema(JSON.parse(text), id, 'https://json-schema.org/draft/2020-12/schema')
    return id
  }
  register({ $defs: document.components?.schemas }, components)
  const compile = (schema: Json) => validate(register(schema, `urn:uuid:${randomUUID()}`))
  return async (schema, value) => {
    if (!validators.has(schema)) validators.set(schema, compile(schema))
    return (await validators.get(schema)!)(value).valid
  }
}
