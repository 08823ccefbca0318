import type { Expression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import type { WrittenType } from '../written-type.js'
import { argumentsOf } from './reference.js'
import { hasWrittenRules } from './rules-fingerprint.js'
import { underlyingTypes } from './underlying-types.js'

/** The `Mail` of a Drizzle column such as `email: text().$type<Mail>()`, if it has rules. */
export function writtenColumnType(reflector: Reflector, column: Node): WrittenType | undefined {
  if (!is.isPropertyAssignment(column)) return undefined
  const node = argumentOfTypeCall(column.initializer)
  if (!node || !hasWrittenRules(reflector, { node })) return undefined
  return { node, isIndirect: true }
}

/** Goes back through a chain of calls, such as `text().$type<Mail>().notNull()`, to the last `$type<…>()`. */
function argumentOfTypeCall(call: Expression): Node | undefined {
  if (!is.isCallExpression(call)) return undefined
  const method = call.expression
  if (!is.isPropertyAccessExpression(method)) return undefined
  const argument = call.typeArguments?.[0]
  if (method.name.text === '$type' && argument) return argument
  return argumentOfTypeCall(method.expression)
}

/** The declaration of the column behind a field of `typeof users.$inferInsert` or `InferInsertModel<typeof users>`. */
export function tableColumn(reflector: Reflector, row: WrittenType, key: string): Node | undefined {
  for (const underlying of underlyingTypes(reflector, row, key)) {
    const name = tableNameIn(underlying)
    if (!name) continue
    const table = reflector.typeAt(name)
    const isTable = table.getProperty('$inferInsert')
    if (!isTable) continue
    const column = table.getProperty(key)?.declarations[0]?.resolve()
    if (column && is.isPropertyAssignment(column)) return column
  }
  return undefined
}

/** The `users` of `InferInsertModel<typeof users>` and of `typeof users.$inferInsert`. */
function tableNameIn(written: WrittenType): Node | undefined {
  const [argument] = argumentsOf(written)
  if (argument) return is.isTypeQueryNode(argument.node) ? argument.node.exprName : undefined
  if (!is.isTypeQueryNode(written.node)) return undefined
  const { exprName } = written.node
  return is.isQualifiedName(exprName) ? exprName.left : exprName
}
