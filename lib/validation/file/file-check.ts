import type { Rule } from '../../rules/rule.js'
import type { Traits } from '../describe-validator.js'
import { fieldIssue, type FieldIssue, type FieldCheck } from '../field-checks/field-check.js'
import { once } from '../once.js'
import { imageSides } from './image-sides.js'
import { sniffType } from './sniff-type.js'

export type Comparison = 'Equal' | 'Max' | 'Min'

/** A file's facts. Its content is read at most once, and only if a check asks about it. */
export interface FileFacts {
  size: number
  type(): Promise<string | undefined>
  sides(): Promise<number[] | undefined>
}

/** One thing that a file must be, such as at most 2M in size. */
export interface FileCheck extends Pick<Traits, 'maxFileSize' | 'fileTypes'> {
  /** What the document says of it, such as `{ 'x-maxFileSize': 1024 }`. JSON Schema has no keywords for files. */
  keywords: Record<string, unknown>
  placeholders: Record<string, unknown>
  check(file: FileFacts): FieldIssue | undefined | Promise<FieldIssue | undefined>
}

const MOST_READ = 64 * 1024 ** 2

function isBlob(value: unknown): value is Blob {
  try {
    return value instanceof Blob && value.size >= 0
  } catch {
    // A copy made by a deep-clone library has the prototype of a blob and none of its content.
    return false
  }
}

function factsOf(file: Blob): FileFacts {
  const bytes = once(() =>
    file
      .slice(0, MOST_READ)
      .arrayBuffer()
      .then(
        (buffer) => new Uint8Array(buffer),
        // A blob that stands for a file on disk cannot be read once that file has changed.
        () => undefined,
      ),
  )
  return {
    size: file.size,
    type: () => bytes().then((content) => content && sniffType(content)),
    sides: once(() => bytes().then((content) => content && imageSides(content))),
  }
}

export function compare(comparison: Comparison, actual: number, limit: number, included: boolean): boolean {
  if (comparison === 'Equal') return actual === limit
  return actual === limit ? included : actual < limit === (comparison === 'Max')
}

/** Only the document shows it. The validator does the checking. */
function publishedRule({ keywords }: FileCheck): Rule {
  return { name: '@FileUpload', target: 'file', keywords, exact: false, test: () => true, message: () => '' }
}

/** The check of a field that must be a file, and pass all of these. */
export function combineFileChecks(checks: readonly FileCheck[], message: string | undefined): FieldCheck {
  const sizes = checks.flatMap((check) => check.maxFileSize ?? [])
  const fileTypes = checks.find((check) => check.fileTypes)?.fileTypes
  const placeholders = Object.assign({}, ...checks.toReversed().map((check) => check.placeholders))
  return {
    ...(sizes.length > 0 && { maxFileSize: Math.min(...sizes) }),
    ...(fileTypes && { fileTypes }),
    rules: checks.map(publishedRule),
    async check(value) {
      if (!isBlob(value)) return [fieldIssue('file', message, placeholders)]
      const facts = factsOf(value)
      const issues = await Promise.all(checks.map(({ check }) => check(facts)))
      // Several checks can find the same issue, or share one `message`.
      const byText = new Map(issues.flatMap((each) => (each ? [[each.message(''), each] as const] : [])))
      return [...byText.values()]
    },
  }
}
