import { SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { ObjectNode, TypeNode } from '../../manifest/type-node.js'
import { ancestry, isClass, isOwner, type Owner } from '../checker/class-chain.js'
import { isBinary, isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { readModel } from './columns/read-model.js'
import { readFields } from './read-fields.js'
import { numberPattern, templatePattern } from './read-scalar.js'
import { problem, readType } from './read-type.js'
import { argumentHint, type Hint } from './type-hint.js'

const nominal = SymbolFlags.Class | SymbolFlags.Interface

export function readObject(reflector: Reflector, type: Type, hint: Hint | undefined): TypeNode {
  const symbol = type.getSymbol()
  const properties = type.getProperties()
  const toJson = properties.find(({ name }) => name === 'toJSON')
  const isPlatformObject = symbol && symbol.flags & nominal && isBuiltIn(symbol) && symbol.name !== 'Object'
  if (isBinary(type) || (isPlatformObject && !toJson)) return problem(reflector, 'noJsonForm', type)
  if (
    properties.length === 0 &&
    (type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0)
  ) {
    return problem(reflector, 'noJsonForm', type)
  }

  const owners = (type.isIntersectionType() ? type.getTypes() : [type]).flatMap(ownerOf)
  const unresolved = owners.map((owner) => ancestry(reflector, owner).unresolved).find(Boolean)
  if (unresolved)
    return {
      kind: 'problem',
      problem: 'unresolved',
      text: unresolved.getText(),
      at: reflector.at(unresolved),
    }

  const classes = owners.filter(isClass)
  const id = classes.length === 1 ? registerValue(reflector, classes[0]!) : undefined
  const model = readModel(reflector, type, {
    fields: () => readFields(reflector, type, properties, true),
    json: () => readJsonForm(reflector, type, toJson!, true),
  })
  if (model) return model

  const node: ObjectNode = isPlatformObject
    ? { kind: 'object', fields: [{ name: symbol.name, type: problem(reflector, 'noJsonForm', type) }] }
    : { kind: 'object', fields: readFields(reflector, type, properties, classes.length > 0) }
  if (id) node.class = id
  const json =
    toJson && readJsonForm(reflector, type, toJson, classes.length > 0 || Boolean(isPlatformObject))
  if (json) node.json = json
  if (
    !classes.length ||
    classes.some((each) => each.members.some(({ kind }) => kind === SyntaxKind.IndexSignature))
  ) {
    Object.assign(node, readRest(reflector, type, hint))
  }
  return node
}

function ownerOf(type: Type): Owner[] {
  const symbol = type.getSymbol()
  if (!symbol || !(symbol.flags & nominal) || isBuiltIn(symbol)) return []
  const declaration = (
    symbol.flags & SymbolFlags.Class ? symbol.valueDeclaration : symbol.declarations[0]
  )?.resolve()
  return declaration && isOwner(declaration) ? [declaration] : []
}

function readJsonForm(
  reflector: Reflector,
  type: Type,
  toJson: Symbol,
  isInstance: boolean,
): TypeNode | undefined {
  // A mapped type or a spread model copies the method's type, but its values are plain objects.
  if (!isInstance && (type.isMappedType() || type.getProperty('__model'))) return undefined
  const [signature] = reflector.checker.getTypeOfSymbol(toJson).getCallSignatures()
  return signature && readType(reflector, signature.getReturnType())
}

function readRest(
  reflector: Reflector,
  type: Type,
  hint: Hint | undefined,
): Pick<ObjectNode, 'rest' | 'keyPattern'> {
  const indexes = type.getIndexInfos().filter(({ keyType }) => !(keyType.flags & TypeFlags.ESSymbolLike))
  const index = indexes.find(({ keyType }) => keyType.flags & TypeFlags.String) ?? indexes[0]
  if (!index) return {}
  const written = index.declaration?.resolve()?.type
  const rest = readType(
    reflector,
    index.valueType,
    argumentHint(hint, 'Record') ?? (written && { node: written }),
  )
  if (index.keyType.isTemplateLiteralType()) return { rest, keyPattern: templatePattern(index.keyType) }
  const key = readType(reflector, index.keyType)
  if (key.kind === 'string') return { rest }
  return { rest, keyPattern: key.kind === 'integer' ? '^-?\\d+$' : `^${numberPattern}$` }
}
