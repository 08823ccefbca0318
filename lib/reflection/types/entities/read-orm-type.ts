import { SymbolFlags, type Type } from 'typescript/sync'
import type { TypeNode } from '../../../manifest/type-node.js'
import { hasSymbolOrPrivateName } from '../../checker/declarations.js'
import type { Reflector } from '../../checker/reflector.js'
import { intersectionMembers, unionMembers } from '../../checker/type-parts.js'
import { knownPackageOf } from '../../decorators/known-package-of.js'
import { readType } from '../read-type.js'

/** A type that an ORM wraps around entities: `Collection<Post>`, `Ref<User>` or `Loaded<Post, 'author'>`. */
export function readOrmType(reflector: Reflector, type: Type): TypeNode | undefined {
  const item = wrappedType(reflector, type, 'collections')
  if (item) return { kind: 'array', items: readType(reflector, item), collection: true, newlyRead: true }
  const referenced = wrappedType(reflector, type, 'references')
  if (referenced) return { ...readType(reflector, referenced), newlyRead: true }
  const entity = loadedEntity(type)
  return entity && readType(reflector, entity)
}

/** Whether a field holds an ORM's collection or reference, which a request cannot make. */
export function isOrmWrapper(reflector: Reflector, type: Type): boolean {
  const isWrapper = (member: Type): boolean =>
    Boolean(wrappedType(reflector, member, 'collections') ?? wrappedType(reflector, member, 'references'))
  return reflector.memo(isOrmWrapper, type, () => unionMembers(type).some(isWrapper))
}

function wrappedType(reflector: Reflector, type: Type, kind: 'collections' | 'references'): Type | undefined {
  for (const part of intersectionMembers(type)) {
    if (!part.isTypeReference()) continue
    const symbol = part.getSymbol()
    if (knownPackageOf(symbol)?.[kind]?.includes(symbol!.name))
      return reflector.checker.getTypeArguments(part)[0]
  }
  return undefined
}

/** What has been loaded makes no difference, since a response may lack any relation. */
function loadedEntity(type: Type): Type | undefined {
  if (!type.isIntersectionType()) return undefined
  const properties = type.getProperties()
  const isLoaded = properties.some((property) => {
    const mark = knownPackageOf(property)?.loadedMark
    return mark !== undefined && property.name.includes(mark)
  })
  if (!isLoaded) return undefined
  const names = properties.filter((property) => !hasSymbolOrPrivateName(property)).map(({ name }) => name)
  const isEntity = (part: Type): boolean =>
    Boolean((part.getSymbol()?.flags ?? 0) & (SymbolFlags.Class | SymbolFlags.Interface)) &&
    names.every((name) => part.getProperty(name))
  return type.getTypes().find(isEntity)
}
