import type { Node, SourceFile } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type API, SymbolFlags, type Type } from 'typescript/sync'
import { isAppFile } from '../files/is-app-file.js'
import { isActionName } from '../manifest/manifest.js'
import { nodesToType } from './actions/read-controller.js'
import { typeArgumentsOf, typesOfSymbols } from './checker/kept-answers.js'
import type { Reflector } from './checker/reflector.js'
import { nameOf } from './checker/syntax.js'
import { prefetchTypeNames } from './names/resolve-name.js'
import { prefetchCallees } from './throws/call-graph.js'

/**
 * Asks, in a few round trips, what reading the controllers of these files is sure to ask. One by one, that would take
 * a dozen round trips for each. The answers are only kept, so this changes no result.
 */
export function prefetchControllers(api: API, reflector: Reflector, files: string[]): void {
  const fetched = api.batch(...files.map((file) => reflector.program.getSourceFile.gen(file)))
  const sources = fetched.filter((source) => source !== undefined)
  const controllers = sources.flatMap(controllersIn)
  const actions = controllers.flatMap(actionsOf)
  reflector.typesAt([...controllers, ...actions.flatMap(nodesToType)])
  const dataTypes = [...new Set(reflector.typesAt(actions.flatMap(nodesToType)))]
  const declared = dataTypes.filter(isDeclaredType)
  api.batch(...[...reflector.typesAt(controllers), ...declared].flatMap(questionsAbout))

  const fields = declared.filter(isOfApp).flatMap((type) => type.getProperties())
  const fieldTypes = typesOfSymbols(
    reflector,
    fields.filter(({ flags }) => flags & SymbolFlags.Property),
  )
  prefetchTypeArguments(api, reflector, [...new Set([...dataTypes, ...fieldTypes])])

  const parameters = actions.flatMap((action) => [...action.parameters])
  prefetchTypeNames(
    reflector,
    parameters.flatMap(({ type }) => type ?? []),
  )
  prefetchCallees(reflector, sources)
}

function prefetchTypeArguments(api: API, reflector: Reflector, types: Type[]): void {
  const generic = types.filter((type) => !isDeclaredType(type)).filter((type) => type.isTypeReference())
  const answers = api.batch(...generic.map((type) => reflector.checker.getTypeArguments.gen(type)))
  generic.forEach((type, index) => typeArgumentsOf(reflector, type, answers[index]))
}

function isOfApp(type: Type): boolean {
  const [declaration] = type.getSymbol()?.declarations ?? []
  return declaration !== undefined && isAppFile(declaration.path)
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
