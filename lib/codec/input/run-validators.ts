import type { Container } from '../../schema/shape/follow-value.js'
import { fieldOfKey } from '../../schema/shape/key-shapes.js'
import { containsTest } from '../../schema/shape/reachable.js'
import type { Field, ObjectShape, Shape } from '../../schema/shape/shape.js'
import type { Message } from '../../validation/message.js'
import { validateAt } from '../../validation/validate-at.js'
import type { Validation } from '../../validation/validation.js'
import { rewriteMessage } from '../../validation/worded-message.js'
import { type FieldValidations, fieldValidations } from './field-validations.js'
import { type Issue, maxIssues, pathText, type IssuePath } from './issues.js'

/**
 * The shape of each hydrated object that has validators. The hydrator notes it here, so that running them needs no
 * second choice among the members of a union.
 */
export const shapesOfValues = new WeakMap<object, ObjectShape>()

/** Whether a shape is an object with `@ValidateWith`, or with a field that has validators. */
export function hasOwnValidators(shape: Shape): boolean {
  if (shape.kind !== 'object') return false
  if (shape.validations !== undefined) return true
  return shape.fields.some(({ validators }) => validators)
}

/** Whether there are validators anywhere in a shape. */
export const hasValidators = containsTest(hasOwnValidators)

/**
 * Runs `@Validate`, `@FileUpload` and `@ValidateWith` over a hydrated value.
 * It adds to `issues`, in the order of the fields.
 */
export async function runValidators(value: unknown, issues: Issue[], path: IssuePath = []): Promise<void> {
  if (!isContainer(value)) return
  const shape = shapesOfValues.get(value)
  const firstOwnIssue = issues.length
  for (const key of keysOf(value, shape)) {
    if (issues.length > maxIssues) return
    const field = shape && fieldOfKey(shape, key as string)
    if (field?.validators) await validateField(value, shape!, field, issues, path)
    if (isContainer(value[key])) await runValidators(value[key], issues, [...path, key])
  }
  if (!shape?.validations) return
  for (const validation of shape.validations) await runValidation(validation, value, issues, path)
  sortByField(issues, firstOwnIssue, shape, path.length)
}

/** An upload and a Buffer are objects too, but hold nothing that has validators. */
function isContainer(value: unknown): value is Container {
  if (typeof value !== 'object' || value === null) return false
  return !(value instanceof Blob) && !ArrayBuffer.isView(value)
}

/** Declared fields come first, the missing ones too, since `PresenceOf` is asked about those. */
function keysOf(value: Container, shape: ObjectShape | undefined): Iterable<string | number> {
  if (Array.isArray(value)) return value.keys()
  if (!shape) return Object.keys(value)
  const fieldNames = shape.fields.map(({ name }) => name)
  return new Set([...fieldNames, ...Object.keys(value)])
}

/**
 * Sorts the issues from the index `start` on by the field that their path has at `depth`.
 * An issue of no field comes last.
 */
function sortByField(issues: Issue[], start: number, { fields }: ObjectShape, depth: number): void {
  const rank = ({ path }: Issue): number => {
    const index = fields.findIndex(({ name }) => name === path[depth])
    return index === -1 ? fields.length : index
  }
  const sorted = issues.splice(start).sort((a, b) => rank(a) - rank(b))
  for (const issue of sorted) issues.push(issue)
}

/** `path` is that of the object. */
async function validateField(
  object: Container,
  shape: ObjectShape,
  field: Field,
  issues: Issue[],
  path: IssuePath,
): Promise<void> {
  const value = object[field.name]
  // In a type such as `Partial<SignUp>`, which is no instance of the class, a key that was not sent is not validated.
  if (value === undefined && !shape.instance) return
  const validations = fieldValidations(field)
  const ofWholeValue = validationFor(value, validations)
  if (ofWholeValue) await runValidation(ofWholeValue, object, issues, path)

  if (!validations.ofItem || !Array.isArray(value)) return
  const data = { ...object }
  for (const [index, item] of value.entries()) {
    if (issues.length > maxIssues) return
    if (item === null) continue
    const itemPath = [...path, field.name, index]
    const messages = await validations.ofItem.validateItem(data, item, pathText(itemPath, ''))
    for (const message of messages) issues.push({ path: itemPath, ...rewriteMessage(message) })
  }
}

function validationFor(
  value: unknown,
  { ofAbsence, ofList, ofValue }: FieldValidations,
): Validation | undefined {
  if (value === undefined || value === null) return ofAbsence
  return Array.isArray(value) ? ofList : ofValue
}

/**
 * Runs a `Validation` on the object at `path`.
 * Its messages name fields by their whole path, such as `items[0].sku`.
 */
async function runValidation(
  validation: Validation<object>,
  object: object,
  issues: Issue[],
  path: IssuePath,
): Promise<void> {
  const prefix = path.length > 0 ? `${pathText(path, '')}.` : ''
  const messages = await validateAt(validation, object, prefix)
  for (const message of messages)
    issues.push({ path: pathOfMessage(message, path), ...rewriteMessage(message) })
}

function pathOfMessage(message: Message, objectPath: IssuePath): IssuePath {
  // An override of `getMessages` may give plain strings, which have no `getField`.
  const field: unknown = message.getField?.()
  if (typeof field !== 'string' || field === '') return objectPath
  return [...objectPath, field]
}
