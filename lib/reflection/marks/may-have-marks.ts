import { isAppFile } from '../../files/is-app-file.js'
import type { Reflector } from '../checker/reflector.js'
import { mayHaveCompiledDecorators } from '../decorators/compiled-decorators.js'

/** False for most files of installed packages, whose syntax trees are then never fetched. */
export function mayHaveMarks(reflector: Reflector, file: string): boolean {
  if (isAppFile(file)) return true
  if (mayHaveCompiledDecorators(reflector, file)) return true
  return reflector.memo(mayHaveMarks, file, () => /@writeOnly\b/i.test(reflector.disk.readText(file) ?? ''))
}
