import { _, Ajv2020, type ValidateFunction } from 'ajv/dist/2020.js'
import { formats } from '../../rules/formats.js'

/** The keyword for what JSON Schema cannot say, or Ajv cannot check exactly. */
const passesKeyword = 'x-passes'

type Test = (value: unknown) => boolean

const instances = new Map<boolean, Ajv2020>()

export function passes(test: Test): Record<string, Test> {
  return { [passesKeyword]: test }
}

function createAjv(ownProperties: boolean): Ajv2020 {
  // Ajv only says yes or no. Its `allErrors` is quadratic, so the messages are collected apart from it.
  const ajv = new Ajv2020({
    strictSchema: false,
    strictTypes: false,
    strictTuples: false,
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    messages: false,
    logger: false,
    formats,
    ownProperties,
  })
  // As a `compile` keyword, each call would be handed a newly built path.
  return ajv.addKeyword({
    keyword: passesKeyword,
    code: (context) =>
      context.pass(_`${context.gen.scopeValue('keyword', { ref: context.schema })}(${context.data})`),
  })
}

/** `ownProperties` is slower, and only needed where a field has the name of something that every object inherits. */
export function compileSchema(schema: object, ownProperties: boolean): ValidateFunction {
  if (!instances.has(ownProperties)) instances.set(ownProperties, createAjv(ownProperties))
  const ajv = instances.get(ownProperties)!
  const validate = ajv.compile(schema)
  ajv.removeSchema(schema)
  return validate
}
