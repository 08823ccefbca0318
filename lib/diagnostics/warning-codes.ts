// Each code is published with the prefix `FST_PHALCON_`, and has a row in docs/warnings.md.

/**
 * The codes that `strict: true` makes errors. This list never grows, so that an app which starts under
 * `strict: true` still starts after an upgrade.
 */
const strictCodes = [
  'INEXACT_TYPE',
  'EMPTY_TYPE',
  'NO_SCALAR',
  'UNREAD_RULE',
  'UNREAD_TAG',
  'UNREAD_PARAMETER',
  'UNREAD_ANSWER',
  'UNREAD_ERROR',
  'UNSENT_RESPONSE',
  'DISCARDED_RESULT',
  'UNDOCUMENTED_ROUTE',
  'UNCHECKED_SECURITY',
  'HIDDEN_COLUMN',
  'UNREAD_COLUMN',
  'UNSAFE_DRIVER',
] as const

/** The codes that only `strict: 'all'` makes errors. A new kind of warning goes here. */
type LaterCode =
  | 'BROKEN_TYPE'
  | 'BYPASSED_TO_JSON'
  | 'EMPTY_PACKAGE_TYPE'
  | 'INFERRED_ANY'
  | 'INEXACT_ENTITY'
  | 'MERGED_TYPE'
  | 'MISPLACED_TAG'
  | 'TEXT_COLUMN'
  | 'UNREAD_DECORATOR'
  | 'WITHHELD_FIELD'
  | 'UNAPPLIED_DEFAULT'
  | 'UNAPPLIED_INDEX'
  | 'ESCAPED_SECURITY'
  | 'REMOVED_COMMENTS'
  | 'UNLISTED_ACTION'
  | 'UNREAD_OVERRIDE'
  | 'UNREAD_SCOPE'
  | 'CHANGED_INTERNALS'
  | 'UNKNOWN_FORMAT'
  | 'UNKNOWN_AUDIENCE'

export type WarningCode = (typeof strictCodes)[number] | LaterCode

/** The value of the `strict` option. */
export type Strictness = boolean | 'all'

export function stopsStartUp(code: WarningCode, strict: Strictness): boolean {
  if (strict === 'all') return true
  return strict && (strictCodes as readonly WarningCode[]).includes(code)
}
