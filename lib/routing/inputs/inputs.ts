import type { RawForm } from '../../manifest/parameter-node.js'
import type { Field, Notes, ObjectShape, Shape } from '../../schema/shape/shape.js'

export interface Inputs {
  /** One for each placeholder. */
  pathFields: Field[]
  /** Parameters that take several placeholders as one object. Their fields are among `pathFields`. */
  pathObjects: ObjectShape[]
  /** The prefix of the scope around the plugin has placeholders. */
  inheritsPlaceholders: boolean
  /** Objects that share the query string: each DTO, and the other parameters together. */
  query: ObjectShape[]
  headers: NamedGroup[]
  cookies: NamedGroup[]
  body?: PlannedBody
  principals: { name: string; absent: 'required' | 'omit' | 'null' }[]
  args: Argument[]
  /** The size of a page where the request names none. */
  defaultLimit: number
}

/** An object whose fields are headers or cookies. */
export interface NamedGroup {
  shape: ObjectShape
  /** The name on the wire of each field, in their order. */
  names: string[]
  /** The action reads the values from `request.headers`. */
  ofRequest?: boolean
}

export interface PlannedBody {
  shape: Shape
  /** What a request without a body means. `empty` reads it as `{}`. */
  absent: 'required' | 'omit' | 'null' | 'empty'
  /** In lower case, without parameters. A range such as `image/*` is allowed where nothing is parsed. */
  mediaTypes: string[]
  raw?: RawForm
  /** It is declared on the `FastifyRequest`, so it also takes what the app's own parsers read. */
  ofRequest?: boolean
  /**
   * The parameter that takes the whole body, if it has validators of its own, as
   * `@FileUpload() image: Body<File>` has.
   */
  validatedParameter?: Field
  notes?: Notes
}

/** Where the value of a parameter comes from. Without `field`, it is the whole object. */
export type Argument =
  | { from: 'request' | 'reply' }
  | { from: 'principal'; absent: 'required' | 'omit' | 'null' }
  | { from: 'body'; field?: string }
  | { from: 'path'; group?: number; field?: string }
  | { from: 'query' | 'header' | 'cookie'; group: number; field?: string }

/** Whether a request can fail validation. A bad path is a 404 instead. */
export function isValidated({ body, query, headers, cookies }: Inputs): boolean {
  return body !== undefined || query.length + headers.length + cookies.length > 0
}
