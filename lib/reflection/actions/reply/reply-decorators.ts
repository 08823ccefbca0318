import type { CallExpression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isInstalled } from '../../../files/paths.js'
import type { Reflector } from '../../checker/reflector.js'
import { unwrap } from '../../checker/syntax.js'
import { signatureFileOf } from '../../names/called-function.js'
import { type FunctionWithBody, isFunctionWithBody } from '../../names/function-syntax.js'
import { decorateReplyCalls } from '../../names/project-search.js'

/** The function behind `reply.sendSoon(…)`, which the app gave to `decorateReply('sendSoon', …)`. */
export function replyDecoratorOf(
  reflector: Reflector,
  call: CallExpression,
  name: string,
): FunctionWithBody | undefined {
  const isPackageMethod = isInstalled(signatureFileOf(reflector, call))
  if (isPackageMethod) return undefined

  const given = decorateReplyCalls(reflector).find((each) => decoratedName(each) === name)?.arguments[1]
  if (!given) return undefined
  const written = unwrap(given)
  if (isFunctionWithBody(written)) return written

  // The function is given by its name: decorateReply('sendSoon', sendSoon)
  const [signature] = reflector.typeAt(given).getCallSignatures()
  const declaration = signature?.declaration?.resolve()
  return isFunctionWithBody(declaration) ? declaration : undefined
}

function decoratedName({ arguments: [name] }: CallExpression): string | undefined {
  if (!name || !is.isStringLiteral(name)) return undefined
  return name.text
}
