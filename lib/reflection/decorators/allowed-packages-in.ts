import type { SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../checker/reflector.js'
import { findAll, nameOf } from '../checker/syntax.js'
import { namesAt } from './read-meanings.js'
import { codeOf } from './static-value.js'

/** The packages in each `allowDecorators` option of a file, for `build`, which does not run the app. */
export function allowedPackagesIn(reflector: Reflector, source: SourceFile): string[] {
  if (!source.text.includes('allowDecorators')) return []
  return findAll(source, is.isObjectLiteralExpression)
    .filter(({ properties }) => properties.some((property) => nameOf(property) === 'allowDecorators'))
    .flatMap((options) => namesAt([0, 'allowDecorators'], [codeOf(reflector, options)]))
}
