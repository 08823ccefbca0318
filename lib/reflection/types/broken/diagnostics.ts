import type { Node, SourceFile } from 'typescript/ast'
import type { Diagnostic } from 'typescript/sync'
import type { Reflector } from '../../checker/reflector.js'

/** Syntax that the compiler refuses and yet understands: `module Name {}`, `assert { type: 'json' }` and octal forms. */
const outdatedSyntax = new Set([1540, 2880, 1121, 1487, 1488, 1489])

/** The first syntax error of one of the app's files. The parser may have skipped or misplaced whatever follows it. */
export function syntaxErrorOf(reflector: Reflector, { fileName }: SourceFile): Diagnostic | undefined {
  return reflector.once(syntaxErrors).find((error) => error.fileName === fileName)
}

/** The binder's errors inside a node. They are about names that its file declares twice. */
export function bindErrorsIn(reflector: Reflector, node: Node): Diagnostic[] {
  return reflector.once(bindErrors).filter((error) => liesIn(error, node))
}

/** The checker's errors inside a node. This checks the node's whole file, so ask only where one is likely. */
export function typeErrorsIn(reflector: Reflector, node: Node): Diagnostic[] {
  const { fileName } = node.getSourceFile()
  const errors = reflector.memo(typeErrorsIn, fileName, () =>
    reflector.program.getSemanticDiagnostics(fileName),
  )
  return errors.filter((error) => liesIn(error, node))
}

// The files are parsed and bound anyway, so these two cost a round trip each.

function syntaxErrors(reflector: Reflector): Diagnostic[] {
  const errors = reflector.program.getSyntacticDiagnostics(reflector.search.loadedAppFiles())
  return errors.filter(({ code }) => !outdatedSyntax.has(code))
}

function bindErrors(reflector: Reflector): readonly Diagnostic[] {
  return reflector.program.getBindDiagnostics(reflector.search.loadedAppFiles())
}

function liesIn({ fileName, pos, end }: Diagnostic, node: Node): boolean {
  return pos >= node.pos && end <= node.end && fileName === node.getSourceFile().fileName
}
