import type { Class } from '../../types/class.js'
import type { ControllerClass } from '../../types/options.js'
import { InvalidAction } from '../diagnostics/errors.js'
import { isValue } from '../manifest/answer-node.js'
import type { ActionEntry, ControllerEntry } from '../manifest/manifest.js'
import type { TypeNode } from '../manifest/type-node.js'
import type { Settings } from '../options/settings.js'
import type { ShapeBuilder } from '../schema/build/shape-builder.js'
import type { WriteOnlyMarks } from '../schema/marks/write-only-marks.js'
import { readAccess } from './access.js'
import { checkAudiences } from './check-audiences.js'
import { type Convention, conventionFor } from './conventions.js'
import { buildParameters } from './inputs/build-parameters.js'
import { conventionalPath } from './inputs/conventional-path.js'
import type { InputPlan } from './inputs/input-plan.js'
import { planInputs } from './inputs/plan-inputs.js'
import type { Operation } from './operation.js'
import { planOutputs } from './outputs/plan-outputs.js'
import { itemsOfPage } from './paging.js'
import { joinPath, placeholdersOf } from './path.js'
import { ActionAttributes } from './read-attributes.js'
import { readDetails } from './read-details.js'

export interface Planning {
  input: ShapeBuilder
  output: ShapeBuilder
  /** The types of the classes that `@ApiResponse` names. */
  responseTypes: Map<Class, TypeNode>
  /** The types of the `models`, by name. */
  models: Map<string, TypeNode>
  marks: WriteOnlyMarks
  settings: Settings
}

export function planOperation(
  planning: Planning,
  controller: ControllerClass,
  entry: ControllerEntry,
  action: ActionEntry,
): Operation {
  const name = `${entry.name}.${action.name}`
  const place = `${action.at} ${name}`
  const attributes = new ActionAttributes(controller, action.name)
  const convention = conventionFor(entry.name, action.name)
  const parameters = buildParameters(planning.input, controller, action, name)

  const [route, another] = attributes.onAction('route') ?? []
  if (another)
    throw new InvalidAction(
      place,
      'it has two route attributes, but an action has one route. Add a second action.',
    )
  const method = route?.method ?? convention.method
  const base = joinPath(planning.settings.prefix, attributes.onClass('prefix')?.[0] ?? convention.basePath)
  const inherited = placeholdersOf(joinPath(planning.settings.scopePrefix))
  const path = joinPath(
    base,
    route?.path ?? conventionalPath(convention, parameters, placeholdersOf(base), inherited),
  )
  const placeholders = placeholdersOf(path)

  const dataField = pagedField(planning, action, place, attributes.onAction('paginated')?.[0]?.dataField)
  const outputs = planOutputs({
    place,
    action,
    dataField,
    settings: planning.settings,
    status: convention.status,
    hasPathParameter: placeholders.length > 0,
    declared: new Map(
      attributes.all('response').map(({ status, body }) => [status, responseType(planning, body)]),
    ),
    model: modelType(planning, convention),
    build: (node) => planning.output.build(node, { at: action.at, member: `${name}()` }),
  })
  const success = outputs.responses.get(outputs.status)?.json
  const isList = convention.many || (success && itemsOfPage(success))
  const inputs = planInputs({
    place,
    method,
    placeholders,
    inherited,
    parameters,
    warn: planning.settings.warn,
    paging: pagingOf(planning, action, dataField, Boolean(isList)),
    maxPageSize: planning.settings.maxPageSize,
    rejectsUnknownFields: planning.input.rejectsUnknownFields,
  })
  const details = readDetails(attributes, entry, action, convention)
  checkAudiences(attributes, [action.doc, entry.doc], place, planning.settings)
  const access = readAccess(attributes, place, planning.settings)
  const marks = planning.marks.withCopies(action.markedTypes)
  // Spreading this many keys takes several times as long, which a start with 1,000 actions shows.
  return Object.assign(
    { controller, action: action.name, name, at: action.at, method, path, marks },
    Object.assign(details, access),
    inputs,
    outputs,
  )
}

function responseType(
  { responseTypes }: Planning,
  body: Class | readonly [Class] | undefined,
): TypeNode | undefined {
  if (typeof body !== 'object') return body && responseTypes.get(body)
  return { kind: 'array', items: responseTypes.get(body[0])! }
}

function modelType(
  { models }: Planning,
  { isPlain, resource, many, method }: Convention,
): TypeNode | undefined {
  const model = isPlain && method !== 'DELETE' ? models.get(resource) : undefined
  return model && many ? { kind: 'array', items: model } : model
}

/** A stream is sent whole, so the document must not promise pages of it. */
function pagedField(
  { settings }: Planning,
  { answers }: ActionEntry,
  place: string,
  dataField: string | undefined,
): string | undefined {
  const values = answers.filter(isValue)
  const onlyStreams = values.length > 0 && values.every(({ kind }) => kind !== 'json')
  if (!dataField || !onlyStreams) return dataField
  settings.warn({
    code: 'UNREAD_ANSWER',
    place,
    problem: '@ApiPaginated cannot page a stream or a file, so it is ignored.',
    fix: 'Remove it, or return an array or a Page.',
  })
  return undefined
}

function pagingOf(
  planning: Planning,
  action: ActionEntry,
  dataField: string | undefined,
  isList: boolean,
): InputPlan['paging'] {
  if (dataField && needsSlicing(planning, action)) return 'added'
  return dataField || isList ? 'bounded' : 'none'
}

/** An action that makes its own pages would ignore a `page` that it does not take. */
function needsSlicing({ output }: Planning, action: ActionEntry): boolean {
  const values = action.answers.flatMap((answer) => (answer.kind === 'json' ? [answer.type] : []))
  const isPage = (node: TypeNode): boolean => {
    const type = node.kind === 'ref' ? output.manifest.types[node.id]!.type : node
    return type.kind === 'object'
  }
  return values.length === 0 || !values.every(isPage)
}
