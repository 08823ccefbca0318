import type { FieldNode } from './type-node.js'

export type ParameterNode = FieldNode | { name: string; injected: 'request' | 'reply' }

/** What an action takes. */
export interface ActionParameters {
  parameters: ParameterNode[]
}
