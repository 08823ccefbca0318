import { judgesItems } from '../../schema/build/publish-validators.js'
import { reachable } from '../../schema/shape/reachable.js'
import type { ObjectShape, Shape } from '../../schema/shape/shape.js'
import { describeValidator } from '../../validation/describe-validator.js'
import { validateAt } from '../../validation/validate-at.js'
import { Validation } from '../../validation/validation.js'
import type { AnyValidator } from '../../validation/validator.js'
import type { Path } from './explain.js'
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
export async function runValidators(value: unknown, issues: Issue[], path: Path = []): Promise<void> {
  if (!isContainer(value)) return
  const shape = shapesOfValues.get(value)
  const start = issues.length
  const keys = Array.isArray(value)
    ? value.keys()
    : new Set([...(shape?.fields.map(({ name }) => name) ?? []), ...Object.keys(value)])
  for (const key of keys) {
    if (issues.length > maxIssues) return
    const validators = shape?.fields.find(({ name }) => name === key)?.validators
    if (validators)
      await judgeField(value, key as string, validators, issues, path, shape!.instance !== undefined)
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
  field: string,
  validators: AnyValidator[],
  issues: Issue[],
  path: Path,
  isWhole: boolean,
): Promise<void> {
  const value = data[field]
  // `Partial<Dto>` says nothing of the keys that were not sent.
  if (value === undefined && !isWhole) return
  const due = validators.filter(
    (validator) => value != null || describeValidator(validator, field).judgesAbsence,
  )
  const perItem = Array.isArray(value) ? due.filter((validator) => judgesItems(validator, field)) : []
  const whole = due.filter((validator) => !perItem.includes(validator))
  if (whole.length > 0) await collect(new Validation().rules(field, whole), data, issues, path)
  if (perItem.length === 0) return
  for (const [index, item] of (value as unknown[]).entries()) {
    if (issues.length > maxIssues) return
    if (item === null) continue
    const at = [...path, field, index]
    const validation = new Validation().rules(field, perItem).setLabels({ [field]: pathText(at, '') })
    const messages = await validation.validate({ ...data, [field]: item })
    for (const message of messages) issues.push({ path: at, text: String(message) })
  }
}

async function collect(
  validation: Validation<object>,
  data: object,
  issues: Issue[],
  path: Path,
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
