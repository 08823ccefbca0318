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

/** The declaration of a running class in its source file. Throws if there is none, or several that fit. */
export function findClass(
  reflector: Reflector,
  source: SourceFile,
  running: RunningClass,
): ClassLikeDeclaration {
  const all = reflector.memo(findClass, source, () => findAll(source, isClass))
  const named = all.filter((node) => declaredName(node) === running.name)
  if (named.length === 1) return named[0]!

  // A transpiler renames a class that shadows another, so the name may fit none.
  const candidates = named.length > 0 ? named : all
  const atLine = innermostAtLine(source, candidates, running.line())
  if (atLine) return atLine

  // At run time, `export default class {}` is called `default`, `users_default` or nothing.
  const mayBeAnonymous = /default|^$/.test(running.name)
  const anonymous = all.find((node) => declaredName(node) === 'default')
  if (mayBeAnonymous && anonymous) return anonymous

  const file = reflector.fileOf(source)
  const reason =
    named.length > 0
      ? `${file} declares ${named.length} classes of that name. Rename one of them.`
      : `${file} declares no such class. If the code is bundled or minified, use \`phalcon-openapi build --module\`.`
  throw new SourceNotFound(running.name, reason)
}

function innermostAtLine(
  source: SourceFile,
  classes: ClassLikeDeclaration[],
  line: number | undefined,
): ClassLikeDeclaration | undefined {
  if (line === undefined) return undefined
  const lineAt = (position: number): number => source.getLineAndCharacterOfPosition(position).line
  return classes.findLast((node) => lineAt(node.getStart()) <= line && line <= lineAt(node.end))
}
