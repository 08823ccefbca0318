import type { Class } from '../../../types/class.js'
import { attributesByClass } from '../../attributes/metadata.js'
import type { FieldNode, TypeWarning } from '../../manifest/type-node.js'
import type { ShapeBuilder } from './shape-builder.js'

/**
 * The warning for a field whose class checks it with `@ValidateWith`, in an object that does not run that validation.
 * It only runs on an instance of the class, which `Partial<SignUp>` is not. `objectClass` is the object's own class.
 */
export function lostValidations(
  builder: ShapeBuilder,
  field: FieldNode,
  objectClass: Class | undefined,
): TypeWarning[] {
  if (builder.direction !== 'input') return []
  const owner = builder.valueIfLoaded<Class>(field.owner)
  if (!owner) return []

  const running = attributesByClass(objectClass ?? null, 'validation').flat()
  const notRunning = attributesByClass(owner, 'validation')
    .flat()
    .filter((Validation) => !running.includes(Validation))
  const isLost = notRunning.some((Validation) =>
    new Validation().getValidators().some(([name]) => name === field.name),
  )
  if (!isLost) return []

  const { name, file, line } = builder.manifest.values[field.owner!]!
  const problem = `it has fields of ${name}, but the @ValidateWith of that class is not run on it.`
  const fix =
    'Use a class that has its own @ValidateWith, or move the validators to the fields with @Validate.'
  return [{ code: 'UNREAD_RULE', at: `${file}:${line}`, problem, fix }]
}
