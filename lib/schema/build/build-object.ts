import type { Class } from '../../../types/class.js'
import { attributesByClass } from '../../attributes/metadata.js'
import { emptyTypeWarning, writeOnlyNameWarnings } from '../../manifest/type-warnings.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { FieldNode, InheritedRules, ObjectNode } from '../../manifest/type-node.js'
import type { Field, ObjectShape } from '../shape/shape.js'
import { accessOf, buildField, type FieldSource } from './build-field.js'
import { buildColumn, isHiddenColumn } from './build-column.js'
import { isVisibleIn } from './field-access.js'
import { keyRules } from './key-rules.js'
import { reportIfUnbuildable } from './lenient-types.js'
import { lostValidations } from './lost-validations.js'
import { needsClass, needsOwner } from './needed-values.js'
import { publishValidations } from './publish-validators.js'
import type { Place, ShapeBuilder } from './shape-builder.js'

export function fieldPlace(field: FieldNode, { at, member, type }: Place): Place {
  return { at: field.at ?? at, member: `${type ?? member}.${field.name}`, field }
}

export function buildObject(builder: ShapeBuilder, node: ObjectNode, place: Place): ObjectShape {
  const { direction, manifest } = builder
  const of =
    node.class && needsClass(node.class, direction, manifest)
      ? builder.value<Class>(node.class, place)
      : undefined
  const validations = attributesByClass(of ?? null, 'validation')
    .flat()
    .map((Validation) => new Validation())

  const withheld: Field[] = []
  const build = (declared: FieldNode): Field[] => {
    const field = of && declared.loans ? withoutInherited(declared, of, manifest) : declared
    const here = fieldPlace(field, place)
    const source = sourceOf(builder, node, of, field, here)
    const isHidden = isHiddenColumn(builder, field, here)
    if (
      isHidden ||
      !isVisibleIn(field, accessOf(builder, field, source), direction) ||
      reportIfUnbuildable(builder, field.type, here)
    ) {
      if (!isHidden) builder.report(writeOnlyNameWarnings(field), here)
      withheld.push(keptBack(builder, field, here))
      return []
    }
    builder.report(lostValidations(builder, field, of), place)
    return field.models ? buildColumn(builder, field, here) : [buildField(builder, field, here, source)]
  }
  const shape = builder.object(() => {
    const fields = node.fields.flatMap(build).map((field) => publishValidations(field, validations))
    const hasOnlyGetters =
      node.class && fields.length === 0 && node.fields.length > 0 && node.fields.every(({ getter }) => getter)
    if (hasOnlyGetters)
      builder.report([{ ...emptyTypeWarning(manifest.values[node.class!]!.name), only: 'output' }], place)
    return fields
  })
  shape.withheld = withheld
  if (node.rest) Object.assign(shape, { rest: builder.build(node.rest, place), keyPattern: node.keyPattern })
  if (node.key)
    shape.rules = keyRules(
      builder.build(node.key, place),
      node.fields.map(({ name }) => name),
    )
  if (of && direction === 'input') {
    shape.instance = { of, bare: manifest.values[node.class!]!.bare === true }
    if (validations.length > 0) shape.validations = validations
  }
  return shape
}

/** A mixin that does extend its argument passes the attributes on by itself, also those of a class that is not exported. */
function withoutInherited(field: FieldNode, of: Class, { values }: Manifest): FieldNode {
  const bases = new Set<string>()
  for (let base = Object.getPrototypeOf(of); base; base = Object.getPrototypeOf(base)) bases.add(base.name)
  const isInherited = ({ owner }: InheritedRules): boolean =>
    owner !== undefined && !values[owner]!.export && bases.has(values[owner]!.name)
  return { ...field, loans: field.loans!.filter((loan) => !isInherited(loan)) }
}

function sourceOf(
  builder: ShapeBuilder,
  node: ObjectNode,
  of: Class | undefined,
  field: FieldNode,
  place: Place,
): FieldSource | undefined {
  const { direction, manifest } = builder
  const id = node.class ?? field.owner
  const owner = !node.class && needsOwner(field, direction, manifest) ? builder.value<Class>(id!, place) : of
  return owner && { owner, position: { member: field.name }, bare: manifest.values[id!]!.bare === true }
}

/** Its type is only built where a request's instance gets its default, so it may be one without a JSON form. */
function keptBack(builder: ShapeBuilder, { name, type, default: initial }: FieldNode, place: Place): Field {
  if (builder.direction === 'output' || typeof initial !== 'object')
    return { name, shape: { kind: 'never' }, absent: 'omit' }
  return { name, shape: builder.build(type, place), absent: initial }
}
