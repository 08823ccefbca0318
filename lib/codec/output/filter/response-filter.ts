// This folder decides what a response may take from a value that is not plain data. Its rules know of no library.
//
//   fields-to-send.ts   An object of a declared type never sends more than `JSON.stringify` would.
//   call-to-json.ts     The result of a `toJSON` loses the write-only fields of the objects that it was made from.
//   whole-value.ts      Inside what is sent whole, write-only fields are left out, and a loss is reported.
//
// schema/marks/ tells which fields are write-only. The `stack` and the `cause` of every error are among them.

import type { WriteOnlyMarks } from '../../../schema/marks/write-only-marks.js'

/** What filtering needs to know while one response is written. */
export interface ResponseFilter {
  marks: WriteOnlyMarks
  /** `problem` ends with its fix. It names no value, and no key that a client may have chosen. */
  warn(code: 'OMITTED_FIELD' | 'LOST_VALUE' | 'WHOLE_ERROR', problem: string): void
  /** The objects that are being written, each inside the one before. Plain data is not listed. */
  ancestors?: Set<object>
}

/** What `write` gives while `object` counts as being written. */
export function whileWriting<Result>(filter: ResponseFilter, object: object, write: () => Result): Result {
  filter.ancestors ??= new Set()
  if (filter.ancestors.has(object)) return write()
  filter.ancestors.add(object)
  try {
    return write()
  } finally {
    filter.ancestors.delete(object)
  }
}
