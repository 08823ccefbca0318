import { fieldIssue } from '../field-checks/field-check.js'
import type { OptionKind } from '../options.js'
import { BYTE_SIZE, parseByteSize, readByteSize } from './byte-size.js'
import { compare, type Comparison, type FileCheck } from './file-check.js'

export const SIZE: OptionKind = [BYTE_SIZE, (value) => readByteSize(value) !== undefined]

const INCLUSIVE = { Equal: 'fileSize', Max: 'maxFileSize', Min: 'minFileSize' } as const
const EXCLUSIVE = { Equal: 'fileSize', Max: 'exclusiveMaxFileSize', Min: 'exclusiveMinFileSize' } as const

export function sizeCheck(
  comparison: Comparison,
  size: number | string,
  included = true,
  message?: string,
): FileCheck {
  const limit = parseByteSize(size)
  const placeholders = { size: /\d$/.test(String(size)) ? `${size} B` : size }
  const code = (included ? INCLUSIVE : EXCLUSIVE)[comparison]
  const issue = fieldIssue(code, message, placeholders)
  return {
    ...(comparison !== 'Min' && { maxFileSize: limit }),
    keywords: { [`x-${code}`]: limit },
    placeholders,
    check: (file) => (compare(comparison, file.size, limit, included) ? undefined : issue),
  }
}
