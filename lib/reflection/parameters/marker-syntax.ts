import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import type { MarkerNode } from '../../manifest/parameter-node.js'
import type { Reflector } from '../checker/reflector.js'
import { resolveName } from '../names/resolve-name.js'

/** Where a marker such as `Header<string>` says that a parameter's value comes from. */
export type MarkerSource = MarkerNode['source'] | 'principal'

const sources: Record<string, MarkerSource> = {
  Header: 'header',
  Cookie: 'cookie',
  Path: 'path',
  Query: 'query',
  Body: 'body',
  Principal: 'principal',
}

/** `'header'` for this package's `Header`, and so on. Nothing for any other symbol, whatever its name. */
export function sourceOf(symbol: Symbol): MarkerSource | undefined {
  if (!Object.hasOwn(sources, symbol.name)) return undefined
  const isMarker = symbol.declarations.some(({ path }) => /\/types\/markers\.(?:d\.)?ts$/.test(path))
  return isMarker ? sources[symbol.name] : undefined
}

/** What `Name<…>`, `import('…').Name<…>`, `typeof name` or `extends Name` refers to. */
export function referredBy(reflector: Reflector, node: Node): Symbol | undefined {
  if (is.isTypeReferenceNode(node)) return resolveName(reflector, node.typeName)
  if (is.isImportTypeNode(node)) return node.qualifier && resolveName(reflector, node.qualifier)
  if (is.isTypeQueryNode(node)) return resolveName(reflector, node.exprName)
  const isNamedBase = is.isExpressionWithTypeArguments(node) && !is.isCallExpression(node.expression)
  return isNamedBase ? resolveName(reflector, node.expression) : undefined
}
