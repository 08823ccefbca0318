import type { FieldNode, ObjectNode } from './type-node.js'

/** How an action wants a body that is not parsed. */
export type RawForm = 'bytes' | 'file' | 'stream' | 'webStream'

/** What a marker type, such as `Header<string, 'x-id'>`, says of where a parameter is read from. */
export interface MarkerNode {
  source: 'header' | 'cookie' | 'path' | 'query' | 'body'
  /** The name on the wire, where one is written. */
  name?: string
  mediaTypes?: string[]
  /** Set for a body that is not parsed, such as `Body<Buffer>`. The parameter's type node is then `file`. */
  raw?: RawForm
}

export interface ValueParameter extends FieldNode {
  marker?: MarkerNode
}

export type ParameterNode =
  | ValueParameter
  | { name: string; injected: 'request' | 'reply' }
  /** `type` has a field for each of `Body`, `Querystring`, `Params` and `Headers` that the request declares. */
  | { name: string; injected: 'request'; type: ObjectNode }
  | { name: string; injected: 'principal'; absent: 'required' | 'omit' | 'null' }

/** What an action takes. */
export interface ActionParameters {
  parameters: ParameterNode[]
}
