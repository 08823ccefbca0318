import type { Settings } from '../options/settings.js'
import type { TypeBoxOptions } from '../schema/typebox/to-typebox.js'
import type { Components } from './components.js'

/** What describing anything in one document needs. */
export interface DocumentContext {
  components: Components
  schemaOptions: TypeBoxOptions
  bodySchemaOptions: TypeBoxOptions
  settings: Settings
}
