import type { Warning } from '../diagnostics/warnings.js'

// Apps store these nodes, so a key keeps the name that it was released with. Some are older than the words that
// the code uses now: `loans` holds `InheritedRules`, `doubts` holds `TypeWarning`s, and a `problem` is an
// unreadable type.

/** A class or a schema that may be needed at run time, and the way to import it. */
export interface ValueEntry {
  name: string
  file: string
  line: number
  /** The name under which the file exports it. */
  export?: string
  /** The properties that lead from that export to the value, as for a class in a namespace. */
  path?: string[]
  /** For a class that is not exported: the id of a subclass that leads to it. */
  baseOf?: string
  /** The file has a top-level await, so importing it during start-up may never end. */
  awaits?: true
  /** It or a base class has decorators, or may have: a declaration file does not show them. */
  decorated?: true
  /** Instances are made without the constructor, which either adds nothing or needs arguments. */
  bare?: true
  /** It has type parameters, so it has no schema of its own. */
  generic?: true
  abstract?: true
}

/** The fields of a type that its source keeps out of responses. */
export interface MarkedFields {
  writeOnly: string[]
  /** The class sends these fields alone, so any other property of an instance is write-only too. */
  exposed?: string[]
  /** Those of `writeOnly` that a decorator would change. A `toJSON` that has changed one may send it. */
  transformed?: string[]
}

/** A class whose marks hold for its instances under any type. */
export interface MarkedClassNode extends MarkedFields {
  /** Its value id. */
  class: string
  /**
   * Set if the controller does not import its file, which start-up then never runs. These are the other fields that
   * every instance has. They tell it from another class of the same name.
   */
  knownBy?: string[]
}

/** A type whose marks hold for plain copies of its values too. */
export interface MarkedType extends MarkedFields {
  /** The other fields that every value has. A plain object that has them all is taken for a copy. */
  required: string[]
}

/** A docblock. The tag `@minLength 3` is `['minLength', '3']`. */
export interface Doc {
  text?: string
  tags?: [name: string, text: string][]
}

/** A class, an interface or an alias. A `ref` node points at it by its type id. */
export interface NamedType {
  name: string
  file: string
  type: TypeNode
}

/**
 * `unresolved`: its import is broken. `implicitAny`: no type is written.
 * `noJsonForm`: it is a type such as a function. `tooLarge`: its generics make too many fields.
 */
export type UnreadableReason = 'unresolved' | 'implicitAny' | 'noJsonForm' | 'tooLarge'

/** A warning about a type. It is only given if a route uses the type, and then gets the place of that use. */
export interface TypeWarning extends Omit<Warning, 'place'> {
  /** The file and line to name, in place of those of the use. */
  at?: string
  /** The whole place to name, for a warning that is the same wherever the type is used, and so is given once. */
  place?: string
  /** It concerns requests alone, or responses alone. */
  only?: 'input' | 'output'
  /** On an object's node: the field that it is about. */
  member?: string
}

/** Another declaration whose rules hold here too. For `contact: User['email']`, it is the field `email` of `User`. */
export interface InheritedRules {
  /** That declaration's docblock, with tags such as `@format email`. */
  doc?: Doc
  /** The value id of its class, which holds any attributes such as `@Email()`. */
  owner?: string
  /** The name of the field. An alias has none. */
  member?: string
}

/** The name and the docblock of one member of a TypeScript enum. */
export interface EnumLabel {
  value: string | number
  name: string
  description?: string
}

/** `openFields` are those that would be sent whole, such as one that has become `unknown`. */
export type Withholding = 'openFields' | 'allFields'

/** What any kind of type node may have. */
interface NodeAnnotations {
  /** The docblock of the alias or other declaration that names the type. */
  doc?: Doc
  /** The declarations from which the type inherits rules, such as `User.email` for the type `User['email']`. */
  loans?: InheritedRules[]
  /** The warnings to give if a route uses the type, such as that it has no public fields. */
  doubts?: TypeWarning[]
  /**
   * If the type cannot be built, it is left out with a warning, and start-up goes on. This marks the places, such as
   * a getter, at which an earlier release read no type, so that an app which started then still starts.
   */
  lenient?: true
  /**
   * An earlier release did not look inside this type of an ORM. So its warnings all get the code `INEXACT_ENTITY`,
   * and an app that started under `strict: true` still starts.
   */
  newlyRead?: true
  /** A compile error has changed the type. A request with it is refused, and this is what a response leaves out. */
  broken?: Withholding
}

/** A type as JSON sees it. schema/build/shape-builder.ts makes a shape of it. */
export type TypeNode = NodeAnnotations &
  (
    | {
        kind: 'number' | 'integer' | 'boolean' | 'null' | 'date' | 'bigint' | 'bytes' | 'file' | 'never'
      }
    /** Any JSON value or, with `notNull`, any but null. */
    | { kind: 'unknown'; notNull?: true }
    /** `pattern` is the regular expression of a template literal type. */
    | { kind: 'string'; pattern?: string }
    /** With `flags`, any combination of the values' bits is valid. That is new in format 3. */
    | { kind: 'enum'; values: (string | number | boolean)[]; labels?: EnumLabel[]; flags?: true }
    /** With `collection`, it is an ORM's, such as `Collection<Post>`, whose values are iterable but no arrays. */
    | { kind: 'array'; items: TypeNode; collection?: true }
    /** The first `required` of its `items` must be there. `rest` is the type of any further ones. */
    | { kind: 'tuple'; items: TypeNode[]; required: number; rest?: TypeNode }
    | ObjectNode
    /** With `orUndefined`, it is the type of an item that may be undefined, which a response sends as null. */
    | { kind: 'union'; members: TypeNode[]; orUndefined?: true }
    /** A named type, by its key in the manifest's `types`. */
    | { kind: 'ref'; id: string }
    | ModelNode
    | SchemaNode
    | StandardNode
    /**
     * A type that cannot be read, which stops start-up if a route uses it. `problem` says why, `text` is the type as
     * the error names it, and `fix` replaces the error's usual advice. `cause` holds the compiler's messages.
     */
    | { kind: 'problem'; problem: UnreadableReason; text: string; at?: string; fix?: string; cause?: string }
  )

/** `Static<typeof Schema>`, or one property of it. */
export interface SchemaNode {
  kind: 'schema'
  /** The value id of the TypeBox schema, or of the exported object that holds it. */
  value: string
  /** Set if the type is one property of the schema, as a field of `Partial<Static<typeof Schema>>` is. */
  property?: string
  /** The properties that lead from the value to the schema. */
  path?: string[]
  /** The type is a `StaticDecode`, so the schema's codecs are run. */
  decodes?: true
  /** The plain TypeScript type, which is used if the schema cannot be imported. */
  type?: TypeNode
}

/** A type that names a Standard Schema, such as `z.infer<typeof Schema>`. */
export interface StandardNode {
  kind: 'standard'
  /** The value id of the schema, or of the exported object that holds it. */
  value?: string
  /** The properties that lead from that value to the schema: `['create']` for `schemas.create`. */
  path?: string[]
  /** Set if the type is one field of an object schema: the keys that lead to it, such as `['address', 'city']`. */
  entry?: string[]
  /** What messages call the schema. */
  name: string
  /** The plain TypeScript type that the action sees. */
  type: TypeNode
  /** The type that the schema takes, where that is not `type`, as with a `transform`. */
  input?: TypeNode
  /** The type is the schema's input, as in `z.input<typeof Schema>`, so the action gets the value untransformed. */
  givesInput?: true
}

/** A class, an interface, an object type or a record. */
export interface ObjectNode {
  kind: 'object'
  fields: FieldNode[]
  /** The value type of its index signature: `int` in `Record<string, int>`. */
  rest?: TypeNode
  /** The regular expression that the keys of the index signature match, if not every string is one. */
  keyPattern?: string
  /** The key type of the index signature, where it has rules: `Mail` in `Record<Mail, int>`. */
  key?: TypeNode
  /** The value id of its class. */
  class?: string
  /** The return type of its `toJSON` method. */
  json?: TypeNode
  /**
   * It is a value class, such as `Decimal`, which is text in JSON.
   * Its entry in `scalars` is found by this name or these methods.
   */
  text?: { name: string; methods: string[] }
  /** It has no fields and requires a method, as `{ toString(): string }` does, so no JSON is of this type. */
  callable?: true
  /**
   * It is an ORM's document, such as Mongoose's.
   * Inside another document's JSON it is a plain object, without `toJSON`.
   */
  document?: true
}

/**
 * A class that extends `Model(table)`. Its columns are read from the table at start-up.
 * `fields` add their docblocks and `$type`s.
 */
export interface ModelNode {
  kind: 'model'
  /** The value id of the model. */
  class: string
  fields: FieldNode[]
  /** Fields beside the columns: those of an intersection, and the read-only ones of a subclass. */
  added?: FieldNode[]
  /** The return type of a `toJSON` method of the app's own. */
  json?: TypeNode
}

/**
 * A field's initializer: a constant, or `computed` for one such as `new Date()`. A declaration file does not show
 * initializers, so its class fields have `probe`, and start-up makes an instance to find out.
 */
export type DefaultNode = { value: unknown } | 'computed' | 'probe'

/** What the checker knows of a field that is, or may be, a column of a model. */
export interface ColumnNode {
  /** A model's `hidden` option names the column. */
  hidden?: true
  /** The field may be a column that the model of this name hides, but its type does not tell for certain. */
  maybeHiddenBy?: string
  /**
   * How it got into a type that derives from a model: `Pick` names it, `Required` demands it,
   * or it just stayed, as with `Omit`.
   */
  chosen?: 'picked' | 'required' | 'unasked'
}

/** What an ORM may put into a field beside the values of its type. */
export interface ResponseForms {
  nullable?: true
  optional?: true
  /** Text, as a driver gives for a decimal column. */
  text?: true
  /** It is left out unless it is loaded. */
  relation?: true
}

/** A property of an object, or a parameter of an action. */
export interface FieldNode {
  name: string
  at?: string
  type: TypeNode
  optional?: true
  default?: DefaultNode
  /** The id of the declaring class, which holds its attributes. */
  owner?: string
  /** For a column of a table: the ids of that table's models, which may hide it. */
  models?: string[]
  /**
   * The declarations from which the field inherits rules: the same field in a mixin, in an
   * intersection or under another name.
   */
  loans?: InheritedRules[]
  /** A class's getter, or a field that a model's subclass adds. It is only sent if it is marked as read-only. */
  getter?: true
  /** A getter in a type such as `Omit<Person, 'id'>`, which is sent from a plain object but not from an instance. */
  copied?: true
  /** It may exist in the type alone, as the `__brand` of a branded type does, so a response may lack it. */
  phantom?: true
  /**
   * A mapped type has changed its type, as `Flags<User>` makes a boolean of `email`.
   * Rules that no longer fit are skipped.
   */
  reshaped?: true
  /**
   * This field's declaration could not be traced, and at this place there is a write-only field of the same name.
   * It may be that field, such as a `password` that a query selects, so responses leave it out, with a warning.
   */
  namesake?: string
  /** A mixin such as `PartialType(User)` has made it optional, so the default that a constructor sets is removed. */
  losesDefault?: true
  inResponse?: ResponseForms
  column?: ColumnNode
  doc?: Doc
}
