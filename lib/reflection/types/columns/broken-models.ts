import type { CallExpression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { namesAt } from '../../decorators/read-meanings.js'
import { argumentsOf, codeOf } from '../../decorators/static-value.js'
import { literalMembers } from '../../names/expression-syntax.js'
import type { CompileError } from '../broken/compile-error.js'
import { errorsBehind } from '../broken/errors-behind.js'

/** A model whose type has lost its `hidden` option through a compile error. */
export interface BrokenModel {
  name: string
  /** The first argument of `Model(…)`. */
  table: Node
  /** The columns that its code names. If there are none, any column may be hidden. */
  hidden: string[]
  errors: CompileError[]
}

/** Call it for a `Model(table, options)` whose type shows no hidden column, or whose file has a syntax error. */
export function asBrokenModel(
  reflector: Reflector,
  name: string,
  call: CallExpression,
): BrokenModel | undefined {
  const [table, options] = call.arguments
  if (!table || !options) return undefined
  const hidesNothing = is.isObjectLiteralExpression(options) && !/\bhidden\b|\.\.\./.test(options.getText())
  if (hidesNothing) return undefined
  const errors = errorsBehind(reflector, [call, ...call.arguments, ...literalMembers(options, 'hidden')])
  if (errors.length === 0) return undefined
  return { name, table, hidden: namesAt([1, 'hidden'], argumentsOf(codeOf(reflector, call))), errors }
}
