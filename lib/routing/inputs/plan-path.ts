import { InvalidAction } from '../../diagnostics/errors.js'
import type { Field, ObjectShape } from '../../schema/shape/shape.js'
import { isScalar, withoutNull } from '../../schema/shape/union.js'
import type { InputPlan } from './input-plan.js'

export function checkPathFields(fields: Field[], { place, placeholders, inherited }: InputPlan): void {
  for (const { name, shape } of fields) {
    if (!placeholders.includes(name) && !inherited.includes(name))
      throw new InvalidAction(
        place,
        `its path has no placeholder {${name}}. Add it, or rename the parameter.`,
      )
    if (!isScalar(shape))
      throw new InvalidAction(
        place,
        `the path parameter ${name} must be a scalar, such as a string or an int.`,
      )
    if (fields.filter((field) => field.name === name).length > 1)
      throw new InvalidAction(place, `the path parameter ${name} is declared twice. Remove one.`)
  }
}

/** A field for each placeholder of the action's own path, and for those of the scope that a parameter takes. */
export function planPathFields(scalars: Field[], objects: ObjectShape[], plan: InputPlan): Field[] {
  const { place, placeholders, inherited } = plan
  const twice = placeholders.find((name, index) => placeholders.indexOf(name) < index)
  if (twice) throw new InvalidAction(place, `its path has the placeholder {${twice}} twice. Rename one.`)
  const fields = [...scalars, ...objects.flatMap((object) => object.fields)]
  checkPathFields(fields, plan)
  const fieldFor = (name: string): Field | undefined => fields.find((field) => field.name === name)
  return [...new Set([...inherited.filter(fieldFor), ...placeholders])].map((name): Field => {
    const bound = fieldFor(name)
    return { ...bound, name, shape: withoutNull(bound?.shape ?? { kind: 'string' }), absent: 'required' }
  })
}
