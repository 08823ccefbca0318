import type { CallExpression, Node, ParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, isFunction, unwrap } from '../../checker/syntax.js'

export interface FunctionNode extends Node {
  readonly parameters: readonly ParameterDeclaration[]
  readonly body: Node
}

const isForeign = (file: string): boolean => /\/node_modules\/|\.d\.[cm]?ts$/.test(file)

export function withBody(node: Node | undefined): FunctionNode | undefined {
  return node && isFunction(node) && (node as FunctionNode).body ? (node as FunctionNode) : undefined
}

/** The file that declares what a call calls, and the function itself if it is the app's own. */
export function findCallee(reflector: Reflector, call: CallExpression): { file: string; own?: FunctionNode } {
  return reflector.memo(findCallee, call, () => {
    const declaration = reflector.checker.getResolvedSignature(call)?.declaration
    const file = declaration?.path ?? ''
    return { file, own: isForeign(file) ? undefined : withBody(declaration?.resolve()) }
  })
}

/** The function that the app gives to `decorateReply` under this name. */
export function findDecorator(reflector: Reflector, name: string): FunctionNode | undefined {
  const calls = reflector.memo(findDecorator, undefined, () =>
    reflector.program
      .getSourceFileNames()
      .filter((file) => !isForeign(file))
      .flatMap((file) => reflector.program.getSourceFile(file) ?? [])
      .filter(({ text }) => text.includes('decorateReply'))
      .flatMap((source) => findAll(source, is.isCallExpression))
      .filter(({ expression }) => expression.getText().endsWith('.decorateReply')),
  )
  const given = calls.find(({ arguments: [key] }) => key && is.isStringLiteral(key) && key.text === name)
    ?.arguments[1]
  if (!given) return undefined
  const [signature] = reflector.typesAt([given])[0]!.getCallSignatures()
  return withBody(unwrap(given)) ?? withBody(signature?.declaration?.resolve())
}
