export interface ValueEntry {
  name: string
  file: string
  line: number
  /** The name under which the file exports it. */
  export?: string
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

export type Problem = 'unresolved' | 'implicitAny' | 'noJsonForm'

export type TypeNode = { doc?: Doc } & (
  | { kind: 'number' | 'integer' | 'boolean' | 'null' | 'date' | 'bigint' | 'file' | 'unknown' | 'never' }
  | { kind: 'string'; pattern?: string }
  | { kind: 'enum'; values: (string | number | boolean)[] }
  | { kind: 'array'; items: TypeNode }
  | { kind: 'tuple'; items: TypeNode[]; required: number; rest?: TypeNode }
  | ObjectNode
  | { kind: 'union'; members: TypeNode[] }
  | { kind: 'ref'; id: string }
  | ModelNode
  /** `Static<typeof Schema>`, or one property of it. */
  | { kind: 'schema'; value: string; property?: string }
  /** Stops start-up when a route depends on it. */
  | { kind: 'problem'; problem: Problem; text: string; at?: string }
)

export interface ObjectNode {
  kind: 'object'
  fields: FieldNode[]
  rest?: TypeNode
  keyPattern?: string
  class?: string
  /** The return type of its `toJSON` method. */
  json?: TypeNode
}

/** The table gives the schema. `fields` add what it lacks: docblocks, and the types of JSON columns. */
export interface ModelNode {
  kind: 'model'
  class: string
  fields: FieldNode[]
  /** The return type of a `toJSON` method of the app's own. */
  json?: TypeNode
}

/** `probe` stands for a class field in a declaration file, which does not show initializers. */
export type DefaultNode = { value: unknown } | 'computed' | 'probe'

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
  doc?: Doc
}
