import { Ajv2020, type ValidateFunction } from 'ajv/dist/2020.js'
import { formats } from '../../rules/formats.js'

let ajv: Ajv2020 | undefined

/** For the keywords of an app's own schema that no shape expresses. Ajv only says yes or no. */
export function compileSchema(schema: object): ValidateFunction {
  ajv ??= new Ajv2020({
    strictSchema: false,
    strictTypes: false,
    strictTuples: false,
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    messages: false,
    logger: false,
    formats,
    ownProperties: true,
  })
  const validate = ajv.compile(schema)
  ajv.removeSchema(schema)
  return validate
}
