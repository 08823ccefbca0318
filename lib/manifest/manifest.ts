/**
 * What the type checker knows about an app, as plain JSON. Paths are relative to the project's root,
 * with forward slashes, and `at` is `path:line`. Apps store it: see `format` in stored-manifest.ts
 * before changing what a node means.
 */
export interface Manifest {
  /** Classes and TypeBox schemas, by value id. */
  values: Record<string, ValueEntry>
  /** Named types, by type id. */
  types: Record<string, NamedType>
  /** The actions of each controller, by value id. */
  controllers: Record<string, ControllerEntry>
  /** The instance type of each class that the app hands over itself, by value id. */
  dtos: Record<string, TypeNode>
}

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

export interface ControllerEntry {
  name: string
  at: string
  doc?: Doc
  /** Only `createController` can make it. */
  needsArguments?: true
  actions: ActionEntry[]
}

export interface ActionEntry {
  name: string
  at: string
  doc?: Doc
  parameters: (FieldNode | { name: string; injected: 'request' | 'reply' })[]
  answers: Answer[]
  /** The answers come from a declared return type, so their shapes may overlap. */
  declared?: true
  /** It returns nothing, and calls `reply.send` from a callback. */
  sendsLater?: true
  /** The content type that the action sets on its reply. */
  mediaType?: string
}

/** One way in which an action can end. Without `status`, it uses the action's own. */
export type Answer =
  | { kind: 'json'; type: TypeNode; status?: number }
  | { kind: 'error' | 'binary' | 'void'; status?: number }
  /** A returned null or undefined. */
  | { kind: 'empty'; null?: true }
  /** JSON through `reply.send`, or with a status that is not a literal. */
  | { kind: 'undeclared'; cause: 'reply' | 'status'; at: string }

export function emptyManifest(): Manifest {
  return { values: {}, types: {}, controllers: {}, dtos: {} }
}
