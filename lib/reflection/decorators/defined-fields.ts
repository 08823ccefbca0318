import type { CallExpression, NewExpression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol, Type } from 'typescript/sync'
import { declarationsOf } from '../checker/declarations.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll } from '../checker/syntax.js'
import { typeAtPath } from '../checker/type-parts.js'
import { resolveName } from '../names/resolve-name.js'
import { knownPackageOf, packageOfFile } from './known-package-of.js'
import type { Definition } from './known-packages.js'
import { namesAt, type ReadMeaning, readMeanings, valueAt } from './read-meanings.js'
import { argumentsOf, codeOf, memberOf, type StaticValue } from './static-value.js'

/** What a decorator or a schema says of a field. */
export interface FieldMeaning extends ReadMeaning {
  package: string
  /** What messages call its source, such as `@Column` or `EntitySchema`. */
  source: string
}

/** A file with one of the table's `definitions`. Sequelize's have common names, so its import must be there too. */
const mayDefineEntity = /\bEntitySchema\b|['"]sequelize['"][^]*\.(?:init|define)\s*[<(]/

/** What schemas such as `new EntitySchema({ … })` say of the fields of classes and interfaces, by their declarations. */
export function definedFields(reflector: Reflector): ReadonlyMap<Node, FieldMeaning[]> {
  return reflector.once(findDefinedFields)
}

/** One call that defines an entity. */
interface ReadDefinition {
  fields: [Symbol, FieldMeaning[]][]
  /** Its list of write-only fields, if the entity is known. */
  writeOnlyList?: StaticValue
}

export function readDefinitions(reflector: Reflector): ReadDefinition[] {
  return reflector.once(findDefinitions)
}

function findDefinitions(reflector: Reflector): ReadDefinition[] {
  return reflector.search
    .inProject([mayDefineEntity])
    .flatMap((file) => findAll(file, mayBeDefinition))
    .flatMap((call) => readDefinition(reflector, call) ?? [])
}

function findDefinedFields(reflector: Reflector): Map<Node, FieldMeaning[]> {
  const fields = new Map<Node, FieldMeaning[]>()
  for (const [property, meanings] of readDefinitions(reflector).flatMap((each) => each.fields)) {
    for (const declaration of declarationsOf(property))
      fields.set(declaration, [...(fields.get(declaration) ?? []), ...meanings])
  }
  return fields
}

function mayBeDefinition(node: Node): node is CallExpression | NewExpression {
  if (is.isNewExpression(node)) return true
  return is.isCallExpression(node) && /\.(?:init|define)$/.test(node.expression.getText())
}

function readDefinition(
  reflector: Reflector,
  call: CallExpression | NewExpression,
): ReadDefinition | undefined {
  const symbol = resolveName(reflector, call.expression)
  const known = knownPackageOf(symbol)
  const definition = Object.entries(known?.definitions ?? {}).find(([name]) => name === symbol!.name)?.[1]
  if (!definition) return undefined
  const args = argumentsOf(codeOf(reflector, call))
  const entity = entityOf(reflector, call, definition, args)
  const attributes = known!.attributesIn && typeAtPath(reflector, entity, known!.attributesIn)
  const properties = [entity, attributes].flatMap((type) => (type ? type.getProperties() : []))
  const origin = { package: packageOfFile(symbol!.declarations[0]!.path)!, source: symbol!.name }
  const writeOnly = namesAt(definition.writeOnlyAt, args)

  const fields = properties
    .filter((property) => !knownPackageOf(property))
    .map((property): [Symbol, FieldMeaning[]] => {
      const meanings = meaningsIn(definition, args, property.name)
      if (writeOnly.includes(property.name)) meanings.push({ means: 'writeOnly', isCertain: true })
      return [property, meanings.map((meaning) => ({ ...meaning, ...origin }))]
    })
  // In a helper such as `define(model: typeof Model)`, the entity has no fields.
  if (!definition.writeOnlyAt || fields.length === 0) return { fields }
  return { fields, writeOnlyList: valueAt(definition.writeOnlyAt, args) }
}

function meaningsIn({ fields }: Definition, args: StaticValue[], name: string): ReadMeaning[] {
  return fields.flatMap(([path, readings]) => {
    const options = memberOf(valueAt(path, args), name)
    if (options.kind === 'absent') return []
    const meanings = readMeanings(readings, [options])
    return options.kind === 'computed' ? meanings.map((each) => ({ ...each, isCertain: false })) : meanings
  })
}

/** `User` for `{ target: User }`, for `EntitySchema<User>`, and for a call that gives the class `User`. */
function entityOf(
  reflector: Reflector,
  call: Node,
  { classAt }: Definition,
  args: StaticValue[],
): Type | undefined {
  const named = classAt && valueAt(classAt, args)
  const type = reflector.typeAt(named?.kind === 'code' ? named.node : call)
  const instance = type.getConstructSignatures().at(-1)?.getReturnType()
  if (instance) return instance
  return type.isTypeReference() ? reflector.checker.getTypeArguments(type)[0] : undefined
}
