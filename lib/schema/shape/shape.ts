import type { Class } from '../../../types/class.js'
import type { Rule } from '../../rules/rule.js'
import type { Validation } from '../../validation/validation.js'
import type { AnyValidator } from '../../validation/validator.js'

export type Literal = string | number | boolean
export type Direction = 'input' | 'output'

/** Keywords that describe a value without constraining it. */
export interface Notes {
  description?: string
  examples?: unknown[]
  deprecated?: boolean
  readOnly?: boolean
  writeOnly?: boolean
  /** What the database stores when the key is missing. Published in its JSON form, never applied. */
  default?: unknown
}

/** Marks a shape as a component of the document. */
export interface Identity {
  /** The same for the input and the output shape of a type when one component can describe both. */
  key: string
  name: string
  /** The declaring file, which tells types of one name apart. */
  file: string
  direction: Direction
}

interface Base {
  identity?: Identity
  rules?: Rule[]
  /** Rules that are only published, since a validator enforces them once the schema has passed. */
  published?: Rule[]
  notes?: Notes
  /** A schema library decides on this value in a request. The shape describes it, and adds only its `rules`. */
  library?: LibraryValidator
  /** Tests of the app's own code. They run once all else has passed, and give the reason for a refusal. */
  refinements?: ((json: unknown) => string | undefined)[]
  /** Makes what the action gets from the hydrated value. A throw refuses the request. */
  decode?: (value: never) => unknown
  /** What a message calls the result of `decode`, such as `Decimal`. */
  decodedName?: string
  /** The way back, before a response is written. */
  encode?: (value: never) => unknown
}

/** What a schema library says of a value. The paths of its issues start at that value. */
export type LibraryResult = { value: unknown } | { issues: { path: (string | number)[]; message: string }[] }

export interface LibraryValidator {
  validate(value: unknown): LibraryResult | Promise<LibraryResult>
  /** The app refuses undeclared fields, whatever the library would do with them. */
  rejectsUnknownFields: boolean
}

/** `date`, `bigint` and `bytes` (a Buffer, as base64) are text in JSON. `file` is an upload. */
export interface SimpleShape extends Base {
  kind:
    | 'string'
    | 'number'
    | 'integer'
    | 'boolean'
    | 'null'
    | 'date'
    | 'bigint'
    | 'bytes'
    | 'file'
    | 'unknown'
    | 'never'
  /** A `date` that is written without its time, and means midnight UTC. */
  day?: true
}

export interface EnumShape extends Base {
  kind: 'enum'
  values: Literal[]
  /** The names and docblocks of a TypeScript enum's members. */
  labels?: { value: Literal; name: string; description?: string }[]
}

export interface ArrayShape extends Base {
  kind: 'array'
  items: Shape
}

export interface TupleShape extends Base {
  kind: 'tuple'
  items: Shape[]
  /** How many of `items` must be present. */
  required: number
  rest?: Shape
}

export interface ObjectShape extends Base {
  kind: 'object'
  fields: Field[]
  /** Declared fields that do not travel in this direction, not even as keys of `rest`. */
  withheld?: Field[]
  /** The type of every other key, in a record. */
  rest?: Shape
  /** What those other keys must look like. */
  keyPattern?: string
  /** Other keys are refused rather than dropped. */
  closed?: boolean
  /** The class of hydrated values. A `bare` instance is made without running the constructor. */
  instance?: { of: Class; bare: boolean }
  /** From `@ValidateWith`. */
  validations?: Validation<object>[]
}

export interface UnionShape extends Base {
  kind: 'union'
  members: Shape[]
  /** The members are inferred answers, so a value that fits two of them must not be guessed at. */
  exclusive?: boolean
}

/** A response value that is written as what its `toJSON()` returns. */
export interface ToJsonShape extends Base {
  kind: 'toJSON'
  result: Shape
}

/**
 * A type joined with its rules and run-time classes, for one direction. The TypeBox schema, the
 * hydrator, the serializer and the error messages all derive from it. Recursive types form cycles.
 */
export type Shape = SimpleShape | EnumShape | ArrayShape | TupleShape | ObjectShape | UnionShape | ToJsonShape

export interface Field {
  name: string
  shape: Shape
  /**
   * What it means when the key is missing: an error, no key, `null`, a published constant, or a
   * value that is made anew each time.
   */
  absent: 'required' | 'omit' | 'null' | { value: unknown } | { compute: () => unknown }
  notes?: Notes
  /** A response sends it from a plain object, but not from the getter of a class. */
  ownOnly?: true
  /** From `@Validate` and `@FileUpload`. */
  validators?: AnyValidator[]
}
