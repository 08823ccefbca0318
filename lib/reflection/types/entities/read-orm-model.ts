import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import type { FieldNode, ObjectNode, TypeNode } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { typeAtPath, unionMembers } from '../../checker/type-parts.js'
import { knownPackageOf } from '../../decorators/known-package-of.js'
import { type ContainingType, readFields } from '../read-fields.js'

/** The type that lists a model's attributes, if this is the type of a model such as Sequelize's. */
export function attributesOf(reflector: Reflector, type: Type): Type | undefined {
  const member = type
    .getProperties()
    .find((property) => knownPackageOf(property)?.attributesIn === property.name)
  return member && typeAtPath(reflector, type, member.name)
}

/**
 * A model that keeps its data beside the ORM's own members. It is the fields that the app declares, in its class or
 * in the type of its attributes. Nothing, if there are none: such a model is sent whole.
 */
export function readOrmModel(
  reflector: Reflector,
  container: ContainingType,
  attributes: Type,
): ObjectNode | undefined {
  const all = container.type.getProperties()
  const own = all.filter((property) => !knownPackageOf(property))
  const listed = attributes.getProperties().filter(({ name }) => !own.some((each) => each.name === name))
  const candidates = [...own, ...listed]
  const types = candidates.length > 0 ? reflector.checker.getTypeOfSymbol(candidates) : []
  const typeOf = new Map(candidates.map(({ name }, index) => [name, types[index]!]))
  // `declare getPosts: HasManyGetAssociationsMixin<Post>` is a method.
  const properties = candidates.filter(
    ({ name }) => typeOf.get(name)!.getNonNullableType().getCallSignatures().length === 0,
  )
  if (properties.length === 0) return undefined

  const fields = readFields(reflector, { ...container, properties }).map((field) => {
    const isAssociation = holdsModel(reflector, typeOf.get(field.name)!)
    return isAssociation ? asAssociation(field) : asAttribute(field, attributes)
  })
  const inherited = all.filter((property) => isInheritedAttribute(property) && !typeOf.has(property.name))
  return { kind: 'object', fields: [...fields, ...inherited.map(asUntypedAttribute)] }
}

function holdsModel(reflector: Reflector, type: Type): boolean {
  return unionMembers(type).some((member) => {
    if (!member.isObjectType() && !member.isIntersectionType()) return false
    return attributesOf(reflector, member.getNumberIndexType() ?? member) !== undefined
  })
}

/** The class is not imported for its attributes, so an app need not export its models. Its marks are tags by now. */
function withoutClass(field: FieldNode): FieldNode {
  const loans = field.loans?.map(({ doc, member }) => ({ doc, member }))
  return { ...field, owner: undefined, default: undefined, loans }
}

function asAssociation(field: FieldNode): FieldNode {
  return { ...withoutClass(field), optional: true, inResponse: { ...field.inResponse, relation: true } }
}

/** A column may be null unless its definition forbids that, so an optional attribute is null when it is missing. */
function asAttribute(field: FieldNode, attributes: Type): FieldNode {
  const type: TypeNode = { ...field.type, lenient: true }
  const attribute = { ...withoutClass(field), type }
  if (field.optional) attribute.inResponse = { ...field.inResponse, nullable: true }
  const isListed = attributes.flags & TypeFlags.Any || attributes.getProperty(field.name)
  if (!isListed) attribute.optional = true
  return attribute
}

function isInheritedAttribute(property: Symbol): boolean {
  return knownPackageOf(property)?.inheritedAttributes?.includes(property.name) === true
}

function asUntypedAttribute({ name }: Symbol): FieldNode {
  return { name, type: { kind: 'unknown' }, optional: true }
}
