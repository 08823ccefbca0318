import path from 'node:path'
import type { Node } from 'typescript/ast'
import type { Diagnostic } from 'typescript/sync'
import type { Reflector } from '../../checker/reflector.js'

/**
 * What an error may have done to a type.
 * - `type`: fields or rules have gone, or have become `unknown`.
 * - `keys`: it has fields that it was meant to lose, as in `Except<User, 'passwordHash'>` after that field's rename.
 * - `value`: a value is `any`. That matters only if the type that is inferred from it has an open part.
 */
export type ErrorEffect = 'type' | 'keys' | 'value'

/** An error that `tsc` would show, and that changes a type. */
export interface CompileError {
  /** Such as `src/user.ts:7`. */
  at: string
  /** The compiler's own, with its code. */
  message: string
  effect: ErrorEffect
}

export function fromDiagnostic(
  { root, program }: Reflector,
  { fileName, pos, code, text, messageChain = [] }: Diagnostic,
  effect: ErrorEffect,
): CompileError {
  const { line } = program.getSourceFile(fileName!)!.getLineAndCharacterOfPosition(pos)
  const sentences = [text, ...messageChain.map((detail) => detail.text)].join(' ')
  // A manifest is the same on every machine, so it holds no absolute path.
  const portable = sentences.replace(/(?<=['"])(?:[A-Za-z]:)?\/[^'"]+\/[^'"]+/g, (file) =>
    fromRoot(root, file),
  )
  return { at: `${fromRoot(root, fileName!)}:${line + 1}`, message: `TS${code}: ${portable}`, effect }
}

/** An error of which the compiler says nothing, since a comment such as `@ts-nocheck` has silenced it. */
export function unreportedError(reflector: Reflector, node: Node, message: string): CompileError {
  return { at: reflector.at(node), message, effect: 'type' }
}

function fromRoot(root: string, file: string): string {
  return path.relative(root, file).replaceAll('\\', '/')
}
