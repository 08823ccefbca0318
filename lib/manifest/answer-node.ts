import type { TypeNode } from './type-node.js'

/** What an action's body and return type say of its answers. */
export interface ActionAnswers {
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
