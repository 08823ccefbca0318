import { ImplicitAny, NoJsonForm, UnreachableValue, UnresolvedType } from '../diagnostics/errors.js'
import { notExported } from '../loading/load-value.js'
import type { ActionEntry, Manifest } from '../manifest/manifest.js'
import type { TypeNode } from '../manifest/type-node.js'
import type { Survey } from '../reflection/survey.js'
import { conventionFor } from '../routing/conventions.js'
import type { Direction } from '../schema/shape/shape.js'

interface Use {
  node: TypeNode
  direction: Direction
  at: string
  member: string
}

/** The messages with which start-up would refuse the types of the classes that the app surely uses. */
export function findProblems(manifest: Manifest, { uses, overridden, isIndirect }: Survey): string[] {
  const queue = [...uses].flatMap(([id, roles]): Use[] => {
    const { name, file, line } = manifest.values[id]!
    const actions = roles.has('controllers') ? (manifest.controllers[id]?.actions ?? []) : []
    const own = { node: manifest.dtos[id]!, at: `${file}:${line}`, member: name }
    return [
      ...actions.flatMap((action) => usesOf(name, action, overridden.has(action.at))),
      ...(own.node && roles.has('schemaOf') ? [{ ...own, direction: 'input' as const }] : []),
      ...(own.node && roles.has('ApiResponse') ? [{ ...own, direction: 'output' as const }] : []),
    ]
  })
  const seen = { input: new Set<TypeNode>(), output: new Set<TypeNode>() }
  const messages = new Set<string>()
  for (const use of queue) {
    const { node, direction } = use
    if (seen[direction].has(node)) continue
    seen[direction].add(node)
    const id = node.kind === 'object' && direction === 'input' && !isIndirect ? node.class : undefined
    const entry = id && !uses.has(id) ? manifest.values[id] : undefined
    if (entry && !entry.export && !entry.baseOf)
      messages.add(new UnreachableValue(use.at, entry.name, notExported(entry).obstacle).message)
    if (node.kind !== 'problem') queue.push(...partsOf(use, manifest))
    else {
      const place = `${node.at ?? use.at} ${use.member}`
      const Problem = node.problem === 'unresolved' ? UnresolvedType : NoJsonForm
      messages.add(
        (node.problem === 'implicitAny' ? new ImplicitAny(place) : new Problem(place, node.text)).message,
      )
    }
  }
  return [...messages]
}

function usesOf(controller: string, action: ActionEntry, isOverridden: boolean): Use[] {
  const name = `${controller}.${action.name}`
  const { status } = conventionFor(controller, action.name)
  const inputs = action.parameters.flatMap((each): Use[] =>
    !('injected' in each)
      ? [{ node: each.type, direction: 'input', at: each.at ?? action.at, member: `${name}(${each.name})` }]
      : [],
  )
  const outputs = action.answers.flatMap((answer): Use[] =>
    answer.kind === 'json' && !isOverridden && (answer.status ?? status) !== 204
      ? [{ node: answer.type, direction: 'output', at: action.at, member: `${name}()` }]
      : [],
  )
  return [...inputs, ...outputs]
}

/** Columns are left to start-up, since only the table knows which of them are hidden. */
function partsOf(use: Use, manifest: Manifest): Use[] {
  const { node } = use
  const parts = (...nodes: (TypeNode | undefined)[]): Use[] =>
    nodes.flatMap((each) => (each ? [{ ...use, node: each }] : []))
  if (node.kind === 'ref')
    return [{ ...use, node: manifest.types[node.id]!.type, member: manifest.types[node.id]!.name }]
  if (node.kind === 'array') return parts(node.items)
  if (node.kind === 'tuple') return parts(...node.items, node.rest)
  if (node.kind === 'union') return parts(...node.members)
  if (node.kind !== 'object' && node.kind !== 'model') return []
  if (node.json && use.direction === 'output') return parts(node.json)
  if (node.kind === 'model') return []
  const fields = node.fields
    .filter(({ models }) => !models)
    .map(({ type, at, name }) => ({ ...use, node: type, at: at ?? use.at, member: `${use.member}.${name}` }))
  return [...fields, ...parts(node.rest)]
}
