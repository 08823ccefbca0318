import type { ActionEntry, Manifest } from '../manifest/manifest.js'
import type { FieldNode, TypeNode } from '../manifest/type-node.js'
import type { ProjectScan } from '../reflection/scan-project.js'
import { conventionFor } from '../routing/conventions.js'
import { taggedAccess, isVisibleIn } from '../schema/build/field-access.js'
import { membersOf } from '../schema/build/members-of.js'
import type { Place } from '../schema/build/place.js'
import type { Direction } from '../schema/shape/shape.js'

/** A type that a route depends on. */
export interface TypeUse extends Place {
  node: TypeNode
  direction: Direction
  /** Start-up does without it if it cannot be read. */
  isLenient?: boolean
}

/** The actions of the controllers that the app surely uses, each with its controller's name. */
export function usedActions(manifest: Manifest, { uses }: ProjectScan): [string, ActionEntry][] {
  return [...uses].flatMap(([id, roles]) => {
    const actions = roles.has('controllers') ? (manifest.controllers[id]?.actions ?? []) : []
    return actions.map((action): [string, ActionEntry] => [manifest.values[id]!.name, action])
  })
}

/** The types of the classes that the app surely uses, with all their parts, as start-up would meet them. */
export function typeUses(manifest: Manifest, scan: ProjectScan): TypeUse[] {
  const dtos = [...scan.uses].flatMap(([id, roles]): TypeUse[] => {
    const { name, file, line } = manifest.values[id]!
    const own = { node: manifest.dtos[id]!, at: `${file}:${line}`, member: name }
    const isSent = roles.has('ApiResponse') || roles.has('webhookBody')
    return [
      ...(own.node && roles.has('schemaOf') ? [{ ...own, direction: 'input' as const }] : []),
      ...(own.node && isSent ? [{ ...own, direction: 'output' as const }] : []),
    ]
  })
  const roots = usedActions(manifest, scan).flatMap(([name, action]) => usesOf(name, action, scan))
  const queue = [...roots, ...dtos].sort(
    (a, b) => Number(a.isLenient ?? false) - Number(b.isLenient ?? false),
  )
  const seen = { input: new Set<TypeNode>(), output: new Set<TypeNode>() }
  const found: TypeUse[] = []
  const stack = queue.toReversed()
  while (stack.length > 0) {
    const use = stack.pop()!
    found.push(use)
    if (seen[use.direction].has(use.node)) continue
    seen[use.direction].add(use.node)
    for (const part of partsOf(use, manifest).toReversed()) stack.push(part)
  }
  return found
}

function usesOf(controller: string, action: ActionEntry, { overridden }: ProjectScan): TypeUse[] {
  const name = `${controller}.${action.name}`
  const { status } = conventionFor(controller, action.name)
  const inputs = action.parameters.flatMap((each): TypeUse[] => {
    if (!('type' in each)) return []
    const use = { node: each.type, direction: 'input' as const, member: `${name}(${each.name})` }
    return 'injected' in each
      ? [{ ...use, at: action.at, isLenient: true }]
      : [{ ...use, at: each.at ?? action.at, field: each }]
  })
  const outputs = action.answers.flatMap((answer): TypeUse[] => {
    const use = { direction: 'output' as const, at: action.at, member: `${name}()` }
    if (answer.kind === 'error')
      return answer.details ? [{ ...use, node: answer.details, isLenient: true }] : []
    const isSent = 'type' in answer && !overridden.has(action.at) && (answer.status ?? status) !== 204
    return isSent ? [{ ...use, node: answer.type, isLenient: answer.kind !== 'json' }] : []
  })
  return [...inputs, ...outputs]
}

/** Columns are left to start-up, since only the table knows which of them are hidden. */
function partsOf(use: TypeUse, manifest: Manifest): TypeUse[] {
  const { node, direction } = use
  if (node.lenient && !use.isLenient) return partsOf({ ...use, isLenient: true }, manifest)
  if (node.newlyRead && !use.isNewlyRead) return partsOf({ ...use, isNewlyRead: true }, manifest)
  const parts = (...nodes: (TypeNode | undefined)[]): TypeUse[] =>
    nodes.flatMap((each) => (each ? [{ ...use, node: each, field: undefined }] : []))
  if (node.kind === 'ref') {
    const { type, name } = manifest.types[node.id]!
    return [{ ...use, node: type, type: name, field: undefined }]
  }
  if (node.kind === 'array') return parts(node.items)
  if (node.kind === 'tuple') return parts(...node.items, node.rest)
  if (node.kind === 'union') return parts(...membersOf(node, direction, manifest))
  if (node.kind !== 'object' && node.kind !== 'model') return []
  if (node.json && direction === 'output') return parts(node.json)
  if (node.kind === 'object' && node.text) return []
  const fields = (node.kind === 'model' ? (node.added ?? []) : node.fields)
    .filter(
      (field) =>
        isOwnField(field, direction) &&
        isVisibleIn({ ...field, namesake: undefined }, taggedAccess(field, manifest), direction),
    )
    .map((field) => ({
      ...use,
      node: field.type,
      field,
      isLenient: use.isLenient || Boolean(field.namesake),
      at: field.at ?? use.at,
      member: `${use.type ?? use.member}.${field.name}`,
      type: undefined,
    }))
  return node.kind === 'model' ? fields : [...fields, ...parts(node.rest)]
}

function isOwnField({ models, column }: FieldNode, direction: Direction): boolean {
  return !models && !(direction === 'output' && column?.hidden)
}
