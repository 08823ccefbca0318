import type { Settings } from '../options/settings.js'
import { WriteOnlyMarks } from '../schema/marks/write-only-marks.js'

const marksByRegistration = new WeakMap<Settings, WriteOnlyMarks>()

/** With no controller, there is no list of classes. Attributes, models and errors are still known. */
const ownMarksOnly = new WriteOnlyMarks([])

export function keepWriteOnlyMarks(settings: Settings, marks: WriteOnlyMarks): void {
  marksByRegistration.set(settings, marks)
}

/** The marks for what a registration sends outside its actions, such as the error of a plain route. */
export function writeOnlyMarksOf(settings: Settings): WriteOnlyMarks {
  return marksByRegistration.get(settings) ?? ownMarksOnly
}
