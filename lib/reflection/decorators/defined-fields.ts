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

function findDefinedFields(reflector: Reflector): Map<Node, FieldMeaning[]> {
  const fields = new Map<Node, FieldMeaning[]>()
  const calls = reflector.search
    .inProject([mayDefineEntity])
    .flatMap((file) => findAll(file, mayBeDefinition))
  for (const [property, meanings] of calls.flatMap((call) => readDefinition(reflector, call))) {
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
): [Symbol, FieldMeaning[]][] {
  const symbol = resolveName(reflector, call.expression)
  const known = knownPackageOf(symbol)
  const definition = Object.entries(known?.definitions ?? {}).find(([name]) => name === symbol!.name)?.[1]
  if (!definition) return []
  const args = argumentsOf(codeOf(reflector, call))
  const entity = entityOf(reflector, call, definition, args)
  const attributes = known!.attributesIn && typeAtPath(reflector, entity, known!.attributesIn)
  const properties = [entity, attributes].flatMap((type) => (type ? type.getProperties() : []))
  const origin = { package: packageOfFile(symbol!.declarations[0]!.path)!, source: symbol!.name }
  const writeOnly = namesAt(definition.writeOnlyAt, args)

  return properties
    .filter((property) => !knownPackageOf(property))
    .map((property) => {
      const meanings = meaningsIn(definition, args, property.name)
      if (writeOnly.includes(property.name)) meanings.push({ means: 'writeOnly', isCertain: true })
      return [property, meanings.map((meaning) => ({ ...meaning, ...origin }))]
    })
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
