import type { ClassLikeDeclaration, SourceFile } from 'typescript/ast'
import { SourceNotFound } from '../diagnostics/errors.js'
import { isClass } from './checker/class-chain.js'
import type { Reflector } from './checker/reflector.js'
import { declaredName } from './checker/register-value.js'
import { findAll } from './checker/syntax.js'

/** What a running class tells of its declaration. */
export interface RunningClass {
  name: string
  file: string
  /** A line inside the declaration, from 0, where a source map gives one. */
  line(): number | undefined
}

export function findClass(
  reflector: Reflector,
  source: SourceFile,
  running: RunningClass,
): ClassLikeDeclaration {
  const all = reflector.memo(findClass, source, () => findAll(source, isClass))
  const named = all.filter((node) => declaredName(node) === running.name)
  if (named.length === 1) return named[0]!

  // A transpiler renames a class that shadows another, and names an anonymous default export.
  const candidates = named.length > 0 ? named : all
  const line = running.line() ?? -1
  const lineAt = (position: number): number => source.getLineAndCharacterOfPosition(position).line
  const found =
    candidates.findLast((node) => lineAt(node.getStart()) <= line && line <= lineAt(node.end)) ??
    (/default|^$/.test(running.name) ? all.find((node) => declaredName(node) === 'default') : undefined)
  if (found) return found
  const file = reflector.fileOf(source)
  throw new SourceNotFound(
    running.name,
    named.length > 0
      ? `${file} declares ${named.length} classes of that name. Rename one of them.`
      : `${file} declares no such class. If the code is bundled or minified, use \`phalcon-openapi build --module\`.`,
  )
}
