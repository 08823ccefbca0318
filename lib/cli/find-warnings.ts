import { oncePerDecorator, withoutAllowed } from '../diagnostics/decorator-filter.js'
import { type Warning, warningText } from '../diagnostics/warnings.js'
import { writeOnlyNameWarnings } from '../manifest/type-warnings.js'
import { errorsIn } from '../manifest/error-answer.js'
import type { Manifest } from '../manifest/manifest.js'
import type { TypeWarning, TypeNode } from '../manifest/type-node.js'
import type { ProjectScan } from '../reflection/scan-project.js'
import { isOutOfReach, unreachedWarning } from '../schema/build/libraries/find-value.js'
import { unbuildableTypeWarning, unreadableReasonText } from '../schema/build/lenient-types.js'
import { nodesIn } from '../schema/build/needed-values.js'
import { warningsOf } from '../schema/build/place.js'
import { defaultTagWarnings, tagWarnings } from '../schema/build/tag-warnings.js'
import type { JsonType } from '../schema/shape/union.js'
import { type TypeUse, typeUses, usedActions } from './type-uses.js'

/** The warnings that start-up would give, as far as the types alone show them. */
export function findWarnings(manifest: Manifest, scan: ProjectScan): Warning[] {
  const ofTypes = typeUses(manifest, scan).flatMap((use) => [
    ...warningsOf(typeWarningsOf(use, manifest, scan), use.direction, use),
    ...(use.direction === 'input' && isOutOfReach(use.node, manifest)
      ? [unreachedWarning(use.node, manifest, use)]
      : []),
  ])
  const ofActions = usedActions(manifest, scan).flatMap(([controller, action]) => [
    ...(action.answerWarnings ?? []).map((each) => ({
      ...each,
      place: `${action.at} ${controller}.${action.name}()`,
    })),
    ...errorsIn(action.answers).flatMap(({ warning }) => warning ?? []),
  ])
  const ofControllers = [...scan.uses.keys()].flatMap((id) => manifest.controllers[id]?.warnings ?? [])
  const withoutRepeats = oncePerDecorator()
  const warnings = [...ofTypes, ...ofActions, ...ofControllers]
    .flatMap((warning) => withoutAllowed(warning, scan.allowDecorators) ?? [])
    .flatMap((warning) => withoutRepeats(warning) ?? [])
  return [...new Map(warnings.map((each) => [warningText(each), each])).values()]
}

function typeWarningsOf(
  { node, field, direction }: TypeUse,
  manifest: Manifest,
  { scalars }: ProjectScan,
): TypeWarning[] {
  const types = jsonTypesOf(node, manifest)
  const warnings = [
    ...(node.doubts ?? []),
    ...tagWarnings(node.doc, types),
    ...tagWarnings(field?.doc, types),
    ...(field ? defaultTagWarnings(field) : []),
  ]
  if (field) warnings.push(...writeOnlyNameWarnings(field))
  const unreadable =
    node.lenient && nodesIn([node], manifest, direction).find((part) => part.kind === 'problem')
  if (unreadable) warnings.push(unbuildableTypeWarning(unreadableReasonText(unreadable)))
  const text = node.kind === 'object' && direction === 'input' ? node.text?.name : undefined
  if (text && text !== 'URL' && scalars && !scalars.has(text)) {
    const problem = `${text} is text in JSON, but nothing says how to make one.`
    warnings.push({
      code: 'NO_SCALAR',
      problem,
      fix: `Add [${text}, (text) => …] to the \`scalars\` option.`,
    })
  }
  const hiding = direction === 'output' && field?.column?.maybeHiddenBy
  if (hiding) {
    const problem = `it may be a column that ${hiding} hides, and its type does not tell, so it is left out.`
    warnings.push({
      code: 'HIDDEN_COLUMN',
      problem,
      fix: 'Leave it out of the type, or name it in an object of your own.',
    })
  }
  return warnings
}

const plainTypes: Partial<Record<TypeNode['kind'], JsonType>> = {
  string: 'string',
  date: 'string',
  bigint: 'string',
  bytes: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  null: 'null',
  array: 'array',
  tuple: 'array',
}

/** Nothing where only start-up can tell, as for a schema. */
function jsonTypesOf(node: TypeNode, manifest: Manifest): JsonType[] | undefined {
  if (node.kind === 'ref') return jsonTypesOf(manifest.types[node.id]!.type, manifest)
  if (node.kind === 'enum') return node.values.map((value) => typeof value as JsonType)
  if (node.kind === 'object') return node.json ? undefined : ['object']
  const members = node.kind === 'union' ? node.members.map((each) => jsonTypesOf(each, manifest)) : undefined
  if (members) return members.includes(undefined) ? undefined : (members as JsonType[][]).flat()
  return plainTypes[node.kind] && [plainTypes[node.kind]!]
}
