import type { ConverterWriter } from './converter-writer.js'
import type { Helpers } from './helpers.js'
import type { TypeWriter } from './type-writer.js'

/** What the parts of one client are written with. */
export interface Writers {
  helpers: Helpers
  types: TypeWriter
  converters: ConverterWriter
}
