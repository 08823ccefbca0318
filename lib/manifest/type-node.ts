import type { Warning } from '../diagnostics/warnings.js'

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

export interface Doc {
  text?: string
  tags?: [name: string, text: string][]
}

export interface NamedType {
  name: string
  file: string
  type: TypeNode
}

export type UnreadableReason = 'unresolved' | 'implicitAny' | 'noJsonForm'

/** A warning that is given when a route depends on the node. Its place is that of the node's use. */
export interface TypeWarning extends Omit<Warning, 'place'> {
  at?: string
  /** It concerns requests alone, or responses alone. */
  only?: 'input' | 'output'
}

/** Rules that were written on another field or alias, and reach a type through `User['email']` and the like. */
export interface InheritedRules {
  doc?: Doc
  /** The id of the class that holds attributes for `member`. */
  owner?: string
  member?: string
}

export interface EnumLabel {
  value: string | number
  name: string
  description?: string
}

interface NodeAnnotations {
  doc?: Doc
  loans?: InheritedRules[]
  doubts?: TypeWarning[]
  /** Release 0.1 did not look into it and started, so a part without a JSON form is only a warning. */
  lenient?: true
}

export type TypeNode = NodeAnnotations &
  (
    | {
        kind: 'number' | 'integer' | 'boolean' | 'null' | 'date' | 'bigint' | 'bytes' | 'file' | 'never'
      }
    | { kind: 'unknown'; notNull?: true }
    | { kind: 'string'; pattern?: string }
    | { kind: 'enum'; values: (string | number | boolean)[]; labels?: EnumLabel[] }
    | { kind: 'array'; items: TypeNode }
    | { kind: 'tuple'; items: TypeNode[]; required: number; rest?: TypeNode }
    | ObjectNode
    /** With `orUndefined`, it is the type of an item that may be undefined, which a response sends as null. */
    | { kind: 'union'; members: TypeNode[]; orUndefined?: true }
    | { kind: 'ref'; id: string }
    | ModelNode
    | SchemaNode
    | StandardNode
    /** Stops start-up when a route depends on it. */
    | { kind: 'problem'; problem: UnreadableReason; text: string; at?: string; fix?: string }
  )

/** `Static<typeof Schema>`, or one property of it. */
export interface SchemaNode {
  kind: 'schema'
  value: string
  property?: string
  /** The properties that lead from the value to the schema. */
  path?: string[]
  /** `StaticDecode`. */
  decodes?: true
  /** What the checker says, for when the schema is out of reach. */
  type?: TypeNode
}

/** A type that names a Standard Schema, such as `z.infer<typeof Schema>`. */
export interface StandardNode {
  kind: 'standard'
  value?: string
  path?: string[]
  entry?: string[]
  name: string
  type: TypeNode
  input?: TypeNode
  givesInput?: true
}

export interface ObjectNode {
  kind: 'object'
  fields: FieldNode[]
  rest?: TypeNode
  keyPattern?: string
  /** The type of the other keys, where it has rules. */
  key?: TypeNode
  class?: string
  /** The return type of its `toJSON` method. */
  json?: TypeNode
  /** It is a value class, which is text in JSON. */
  text?: { name: string; methods: string[] }
  /** It demands a method, so no JSON is of this type. */
  callable?: true
  /** It is a library's document, which is plain already where it lies inside another's JSON. */
  document?: true
}

/** The table gives the schema. `fields` add what it lacks: docblocks, and the types of JSON columns. */
export interface ModelNode {
  kind: 'model'
  class: string
  fields: FieldNode[]
  /** Fields beside the columns: those of an intersection, and the read-only ones of a subclass. */
  added?: FieldNode[]
  /** The return type of a `toJSON` method of the app's own. */
  json?: TypeNode
}

/** `probe` stands for a class field in a declaration file, which does not show initializers. */
export type DefaultNode = { value: unknown } | 'computed' | 'probe'

/** What the checker knows of a field that is, or may be, a column of a model. */
export interface ColumnNode {
  hidden?: true
  /** The name of a model that hides a column which this field may be. */
  maybeHiddenBy?: string
  /** How it got into a type that derives from its table: named by `Pick`, demanded by `Required`, or unasked. */
  chosen?: 'picked' | 'required' | 'unasked'
}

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
  /** Other declarations of the same field, whose rules hold too: in a mixin, an intersection or under another name. */
  loans?: InheritedRules[]
  /** A class's getter, or a field that a model's subclass adds. It is only sent if it is marked as read-only. */
  getter?: true
  /** A getter in a type such as `Omit<Person, 'id'>`, which is sent from a plain object but not from an instance. */
  copied?: true
  /** Responses may lack it, as they lack a brand. */
  phantom?: true
  /** A mapped type gave it another type, which the rules of its declaration may not fit. */
  reshaped?: true
  /** Its origin is unknown, and a field of its name is write-only at this place. */
  namesake?: string
  column?: ColumnNode
  doc?: Doc
}
