import { reachable } from '../../schema/shape/reachable.js'
import type { Field, ObjectShape, Shape } from '../../schema/shape/shape.js'
import { validateAt } from '../../validation/validate-at.js'
import type { Validation } from '../../validation/validation.js'
import type { ValuePath } from './explain.js'
import { fieldValidations } from './field-validations.js'
import { type Issue, maxIssues, pathText } from './issues.js'

type Data = Record<string, unknown>

/** The hydrator notes here each object that has validators, so that no union has to be decided twice. */
export const shapesOfValues = new WeakMap<object, ObjectShape>()

export function hasOwnValidators(shape: Shape): boolean {
  return (
    shape.kind === 'object' &&
    (shape.validations !== undefined || shape.fields.some(({ validators }) => validators))
  )
}

export function hasValidators(shape: Shape): boolean {
  return reachable(shape).some(hasOwnValidators)
}

/** Runs `@Validate`, `@FileUpload` and `@ValidateWith` over a hydrated value, in field order. */
export async function runValidators(value: unknown, issues: Issue[], path: ValuePath = []): Promise<void> {
  if (!isContainer(value)) return
  const shape = shapesOfValues.get(value)
  const start = issues.length
  const keys = Array.isArray(value)
    ? value.keys()
    : new Set([...(shape?.fields.map(({ name }) => name) ?? []), ...Object.keys(value)])
  for (const key of keys) {
    if (issues.length > maxIssues) return
    const field = shape?.fields.find(({ name }) => name === key)
    if (field?.validators) await judgeField(value, field, issues, path, shape!.instance !== undefined)
    if (isContainer(value[key])) await runValidators(value[key], issues, [...path, key])
  }
  if (!shape?.validations) return
  for (const validation of shape.validations) await collect(validation, value, issues, path)
  // A message of no field comes last.
  const rank = (issue: Issue): number =>
    shape.fields.findIndex(({ name }) => name === issue.path[path.length]) >>> 0
  for (const issue of issues.splice(start).sort((a, b) => rank(a) - rank(b))) issues.push(issue)
}

function isContainer(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !(value instanceof Blob) && !ArrayBuffer.isView(value)
}

async function judgeField(
  data: Data,
  field: Field,
  issues: Issue[],
  path: ValuePath,
  isWhole: boolean,
): Promise<void> {
  const value = data[field.name]
  // `Partial<Dto>` says nothing of the keys that were not sent.
  if (value === undefined && !isWhole) return
  const { ofValue, ofAbsence, ofList, ofItem } = fieldValidations(field)
  const whole = value == null ? ofAbsence : Array.isArray(value) ? ofList : ofValue
  if (whole) await collect(whole, data, issues, path)
  if (!ofItem || !Array.isArray(value)) return
  for (const [index, item] of value.entries()) {
    if (issues.length > maxIssues) return
    if (item === null) continue
    const at = [...path, field.name, index]
    for (const message of await ofItem.validateItem(data, item, pathText(at, '')))
      issues.push({ path: at, text: String(message) })
  }
}

async function collect(
  validation: Validation<object>,
  data: object,
  issues: Issue[],
  path: ValuePath,
): Promise<void> {
  for (const message of await validateAt(validation, data, path.length > 0 ? `${pathText(path, '')}.` : '')) {
    // An override of `getMessages` may give plain strings.
    const field: unknown = message.getField?.()
    issues.push({
      path: typeof field === 'string' && field !== '' ? [...path, field] : path,
      text: String(message),
    })
  }
}
