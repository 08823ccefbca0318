import { fieldIssue } from '../field-checks/field-check.js'
import type { OptionKind } from '../options.js'
import { compare, type Comparison, type FileCheck } from './file-check.js'

/** The width and height in `800x600`. */
export function readResolution(resolution: unknown): number[] | undefined {
  if (typeof resolution !== 'string') return undefined
  return /^([1-9]\d{0,8})x([1-9]\d{0,8})$/i.exec(resolution)?.slice(1).map(Number)
}

export const RESOLUTION: OptionKind = [
  "a width and a height such as '800x600'",
  (value) => readResolution(value) !== undefined,
]

const INCLUSIVE = { Equal: 'resolution', Max: 'maxResolution', Min: 'minResolution' } as const
const EXCLUSIVE = {
  Equal: 'resolution',
  Max: 'exclusiveMaxResolution',
  Min: 'exclusiveMinResolution',
} as const

export function resolutionCheck(
  comparison: Comparison,
  resolution: string,
  included = true,
  message?: string,
): FileCheck {
  const limits = readResolution(resolution)!
  const placeholders = { resolution }
  const code = (included ? INCLUSIVE : EXCLUSIVE)[comparison]
  const issue = fieldIssue(code, message, placeholders)
  return {
    keywords: { [`x-${code}`]: limits.join('x') },
    placeholders,
    async check(file) {
      const sides = await file.sides()
      if (!sides) return fieldIssue('image', message, placeholders)
      return sides.every((side, index) => compare(comparison, side, limits[index]!, included))
        ? undefined
        : issue
    },
  }
}
