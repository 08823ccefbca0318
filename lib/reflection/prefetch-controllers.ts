import type { Node, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { API, Type } from 'typescript/sync'
import { isActionName } from '../manifest/manifest.js'
import { nodesToType } from './actions/read-controller.js'
import type { Reflector } from './checker/reflector.js'
import { nameOf } from './checker/syntax.js'
import { prefetchCallees } from './throws/call-graph.js'

/**
 * Asks, in a few round trips, what reading the controllers of these files is sure to ask. One by one, that would take
 * ten round trips for each. The answers are only kept, so this changes no result.
 */
export function prefetchControllers(api: API, reflector: Reflector, files: string[]): void {
  const fetched = api.batch(...files.map((file) => reflector.program.getSourceFile.gen(file)))
  const sources = fetched.filter((source) => source !== undefined)
  const controllers = sources.flatMap(controllersIn)
  const actionNodes = controllers.flatMap(actionsOf).flatMap(nodesToType)
  const types = new Set(reflector.typesAt([...controllers, ...actionNodes]))
  api.batch(...[...types].filter(isDeclaredType).flatMap(questionsAbout))
  prefetchCallees(reflector, sources)
}

function controllersIn({ statements }: SourceFile) {
  return statements.filter(is.isClassDeclaration).filter((node) => actionsOf(node).length > 0)
}

function actionsOf({ members }: { members: readonly Node[] }) {
  return members.filter(is.isMethodDeclaration).filter((method) => isActionName(nameOf(method) ?? ''))
}

/** False for `Promise<User>` and `User[]`, whose many members nobody asks for. */
function isDeclaredType(type: Type): boolean {
  return type.isClassOrInterface()
}

function questionsAbout(type: Type) {
  return [type.getSymbol.gen(), type.getProperties.gen(), type.getBaseTypes.gen(), type.getIndexInfos.gen()]
}
