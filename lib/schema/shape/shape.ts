import type { Class } from '../../../types/class.js'
import type { Rule } from '../../rules/rule.js'
import type { Validation } from '../../validation/validation.js'
import type { AnyValidator } from '../../validation/validator.js'

export type Literal = string | number | boolean

/** `input` is what a request holds, and `output` what a response does. A type has a shape for each. */
export type Direction = 'input' | 'output'

/** Keywords that describe a value without constraining it. */
export interface Notes {
  description?: string
  examples?: unknown[]
  deprecated?: boolean
  readOnly?: boolean
  writeOnly?: boolean
  /** What the database or a schema library puts in for a missing key, in its JSON form. The document shows it. */
  default?: unknown
}

/** The name of a shape. The document lists a named shape under `components`, and refers to it with `$ref`. */
export interface Identity {
  /** The same for the input and the output shape of a type when one component can describe both. */
  key: string
  name: string
  /** The declaring file, which tells types of one name apart. */
  file: string
  direction: Direction
}

interface ShapeBase {
  identity?: Identity
  /** Rules such as `@Min(1)`, which the generated check enforces and the document shows. */
  rules?: Rule[]
  /** Rules that only the document shows, since a validator or a schema library enforces them. */
  published?: Rule[]
  notes?: Notes
  /**
   * Set where a schema library, such as Zod, validates this value of a request.
   * Of the shape, only `rules` is enforced too.
   */
  library?: LibraryValidator
  /**
   * The app's own tests, such as TypeBox's `Refine`.
   * They run once all else has passed, and return why a value is invalid.
   */
  refinements?: ((json: unknown) => string | undefined)[]
  /**
   * Makes what the action gets from the hydrated value, such as a `Decimal` from its text.
   * If it throws, the value is invalid.
   */
  decode?: (value: never) => unknown
  /** What a message calls the result of `decode`, such as `Decimal`. */
  decodedName?: string
  /** The opposite of `decode`: makes what is written from a value that the action returned. */
  encode?: (value: never) => unknown
}

/** A schema library's output for a valid value, or else its issues. Their paths start at that value. */
export type LibraryResult = { value: unknown } | { issues: { path: (string | number)[]; message: string }[] }

/** A Zod, Valibot or ArkType schema, ready to run. */
export interface LibraryValidator {
  validate(value: unknown): LibraryResult | Promise<LibraryResult>
  /** What the schema takes, as TypeScript sees it. A part that it coerces is `unknown`. */
  inputType: Shape
  /** The app refuses undeclared fields, whatever the library would do with them. */
  rejectsUnknownFields: boolean
}

/** `date`, `bigint` and `bytes` (a Buffer, as base64) are text in JSON. `file` is an upload. */
export interface SimpleShape extends ShapeBase {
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
  /** For a template literal type: the one of its `rules` that the type itself makes. It tells a union's members apart. */
  template?: Rule
}

export interface EnumShape extends ShapeBase {
  kind: 'enum'
  values: Literal[]
  /** The names and docblocks of a TypeScript enum's members. */
  labels?: { value: Literal; name: string; description?: string }[]
}

export interface ArrayShape extends ShapeBase {
  kind: 'array'
  items: Shape
  /** In a response, the value may be an ORM's collection, which is iterable but no array. */
  collection?: true
}

export interface TupleShape extends ShapeBase {
  kind: 'tuple'
  items: Shape[]
  /** How many of `items` must be present. */
  required: number
  rest?: Shape
}

export interface ObjectShape extends ShapeBase {
  kind: 'object'
  fields: Field[]
  /**
   * Declared fields that are left out in this direction, such as a `@WriteOnly` one in a response.
   * `rest` does not take their keys either.
   */
  withheld?: Field[]
  /** The type of every other key, in a record. */
  rest?: Shape
  /** The regular expression that the keys of `rest` must match. */
  keyPattern?: string
  /** An undeclared key is an issue. Otherwise it is dropped. */
  closed?: boolean
  /** The class of hydrated values. A `bare` instance is made without running the constructor. */
  instance?: { of: Class; bare: boolean }
  /** From `@ValidateWith`. */
  validations?: Validation<object>[]
}

export interface UnionShape extends ShapeBase {
  kind: 'union'
  members: Shape[]
  /**
   * The members come from an action's several `return`s.
   * A value that two of them would write differently is an error.
   */
  exclusive?: boolean
}

/** A response value that is written as what its `toJSON()` returns. */
export interface ToJsonShape extends ShapeBase {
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
   * What happens when the key is missing. `required`: it is an issue. `omit`: it stays missing. `null`: it becomes
   * null. `value`: it gets this default, which the document shows. `compute`: it gets a default that is made each time.
   */
  absent: 'required' | 'omit' | 'null' | { value: unknown } | { compute: () => unknown }
  notes?: Notes
  /** A response sends it from a plain object, but not from the getter of a class. */
  ownOnly?: true
  /** It is an entity's relation, which a response leaves out unless it is loaded. */
  relation?: true
  /** If a request lacks it, the value that its class's constructor has set is removed. */
  losesDefault?: true
  /** From `@Validate` and `@FileUpload`. */
  validators?: AnyValidator[]
}
