import type { Warning } from '../diagnostics/warnings.js'
import type { ActionAnswers } from './answer-node.js'
import type { ActionParameters } from './parameter-node.js'
import type { Doc, MarkedClassNode, MarkedType, NamedType, TypeNode, ValueEntry } from './type-node.js'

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

export interface ControllerEntry {
  name: string
  at: string
  doc?: Doc
  /** Its constructor takes arguments, so the app needs the `createController` option. */
  needsArguments?: true
  actions: ActionEntry[]
  /** Its members that are named like actions and are none, such as a private `logAction`. */
  nonActions?: string[]
  /** For a class with no action, such as that of the `webhooks` option: its fields of a type such as `void`. */
  voidFields?: string[]
  /** About the decorators of other packages on the class, its actions and their parameters, and about broken models. */
  warnings?: Warning[]
  /** The classes whose source has write-only fields. An action may send their instances under any type. */
  markedClasses?: MarkedClassNode[]
}

export interface ActionEntry extends ActionParameters, ActionAnswers {
  name: string
  at: string
  doc?: Doc
  /** For an action that sends something whole: the types with write-only fields that its code handles. */
  markedTypes?: MarkedType[]
  /** The instances that it copies into a response, and whose type shows no `toJSON`. Start-up looks for one. */
  spreads?: SpreadInstance[]
}

/** An instance that is copied, as in `{ ...user }`. */
export interface SpreadInstance {
  /** The value id of its class. */
  class: string
  at: string
  /** A field that the result of its `toJSON` does not show, if its type has that method. */
  field?: string
}

/** `listAction`, but neither `_listAction` nor `#listAction`. */
export function isActionName(name: string): boolean {
  return /^[^#_].*Action$/.test(name)
}

export function emptyManifest(): Manifest {
  return { values: {}, types: {}, controllers: {}, dtos: {} }
}
