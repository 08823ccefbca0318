import type { Class } from '../../../types/class.js'
import { attributesByClass } from '../../attributes/metadata.js'
import type { TypeWarning, FieldNode } from '../../manifest/type-node.js'
import type { ShapeBuilder } from './shape-builder.js'

/** `@ValidateWith` judges an instance of its class, which `Partial<Dto>` and a mixin's result are not. */
export function lostValidations(
  builder: ShapeBuilder,
  field: FieldNode,
  instanceOf: Class | undefined,
): TypeWarning[] {
  const { direction, manifest } = builder
  const loaded = direction === 'input' && field.owner ? builder.loaded(field.owner) : undefined
  if (!loaded || !('value' in loaded)) return []
  const run = attributesByClass(instanceOf ?? null, 'validation').flat()
  const isLost = attributesByClass(loaded.value as Class, 'validation')
    .flat()
    .filter((Validation) => !run.includes(Validation))
    .some((Validation) => new Validation().getValidators().some(([name]) => name === field.name))
  if (!isLost) return []
  const { name, file, line } = manifest.values[field.owner!]!
  const problem = `it has fields of ${name}, but the @ValidateWith of that class is not run on it.`
  const fix =
    'Use a class that has its own @ValidateWith, or move the validators to the fields with @Validate.'
  return [{ code: 'UNREAD_RULE', at: `${file}:${line}`, problem, fix }]
}
