import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import type { WrittenType } from '../written-type.js'
import { rulesFingerprint } from './rules-fingerprint.js'
import { argumentsOf } from './reference.js'
import { underlyingTypes } from './underlying-types.js'

/** The `Mail` of a Drizzle column's `text().$type<Mail>()`, if it has rules. */
export function writtenColumnType(reflector: Reflector, declaration: Node): WrittenType | undefined {
  let call = is.isPropertyAssignment(declaration) ? declaration.initializer : undefined
  while (call && is.isCallExpression(call) && is.isPropertyAccessExpression(call.expression)) {
    const node = call.expression.name.text === '$type' ? call.typeArguments?.[0] : undefined
    if (node) return rulesFingerprint(reflector, { node }) ? { node, isIndirect: true } : undefined
    call = call.expression.expression
  }
  return undefined
}

/** The column behind a field of `typeof users.$inferInsert` or `InferInsertModel<typeof users>`. */
export function tableColumn(reflector: Reflector, row: WrittenType, key: string): Node | undefined {
  for (const source of underlyingTypes(reflector, row, key)) {
    const query = argumentsOf(source)[0]?.node ?? source.node
    if (!is.isTypeQueryNode(query)) continue
    const name =
      query === source.node && is.isQualifiedName(query.exprName) ? query.exprName.left : query.exprName
    const [table] = reflector.typesAt([name])
    const column = table!.getProperty('$inferInsert') && table!.getProperty(key)?.declarations[0]?.resolve()
    if (column && is.isPropertyAssignment(column)) return column
  }
  return undefined
}
