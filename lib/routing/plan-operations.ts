import type { Class } from '../../types/class.js'
import type { ControllerClass } from '../../types/options.js'
import { DuplicateOperationId, DuplicateRoute, InvalidOption } from '../diagnostics/errors.js'
import type { AppTypes } from '../loading/app-types.js'
import type { Settings } from '../options/settings.js'
import { loadMarks } from '../schema/marks/load-marks.js'
import { checkAccess, reportUncheckedSchemes } from './check-access.js'
import { constraintsOf } from './constraints.js'
import { readErrorClass } from './errors/error-class-shape.js'
import { errorPlanner } from './errors/error-planner.js'
import type { Operation } from './operation.js'
import { reportSpreadInstances } from './outputs/report-spread-instances.js'
import { patternOf } from './path.js'
import { planOperation } from './plan-operation.js'
import { ActionAttributes, checkStrayAttributes } from './read-attributes.js'
import { replaceUnusableOperationIds } from './replace-operation-ids.js'
import { keepWriteOnlyMarks } from './write-only-marks-of.js'

/** The operations of all controllers, checked against each other. */
export async function planOperations(types: AppTypes, settings: Settings): Promise<Operation[]> {
  const controllers = await types.controllers()
  await readErrorClass(types, settings)
  if (controllers.length === 0) return []
  const actions = controllers.flatMap(([controller, entry]) =>
    entry.actions.map((action) => ({ controller, entry, action })),
  )
  const named = actions.flatMap(({ controller, action }) =>
    new ActionAttributes(controller, action.name)
      .all('response')
      .flatMap(({ body }): Class[] => [body ?? []].flat()),
  )
  const responseTypes = await types.dtos(named)
  const models = await types.models()
  const { input, output } = await types.builders()
  await input.prepare(
    actions.flatMap(({ action }) => action.parameters.flatMap((each) => ('type' in each ? [each.type] : []))),
  )
  const answered = actions.flatMap(({ action }) =>
    action.answers.flatMap((each) => ('type' in each ? [each.type] : [])),
  )
  await output.prepare([...answered, ...responseTypes.values(), ...models.values()])

  for (const [controller, entry] of controllers) {
    checkStrayAttributes(controller, entry)
    if (entry.needsArguments && !settings.createController) {
      const cause = `the constructor of ${entry.name} (${entry.at}) takes arguments`
      throw new InvalidOption(
        'createController',
        `is required, since ${cause}. Set it to (Class) => new Class(…).`,
      )
    }
    if (entry.actions.length === 0 && Array.isArray(settings.controllers)) {
      const fix = 'An action is a public method whose name ends in Action, such as listAction.'
      throw new InvalidOption('controllers', `lists ${entry.name} (${entry.at}), which has no action. ${fix}`)
    }
  }
  const marks = await loadMarks(
    output,
    controllers.map(([, entry]) => entry),
  )
  keepWriteOnlyMarks(settings, marks)
  const planning = {
    marks,
    input,
    output,
    responseTypes,
    models,
    settings,
  }
  const addErrors = await errorPlanner(
    actions.map(({ action }) => action),
    output,
  )
  const operations = actions.map(({ controller, entry, action }): Operation => {
    const operation = planOperation(planning, controller as ControllerClass, entry, action)
    checkAccess(operation, settings)
    addErrors(action, operation)
    return operation
  })
  for (const [, { warnings = [] }] of controllers) warnings.forEach((warning) => settings.warn(warning))
  await reportSpreadInstances(output, actions)
  replaceUnusableOperationIds(operations, settings.warn)
  checkTogether(operations)
  reportUncheckedSchemes(operations, settings)
  return operations
}

function checkTogether(operations: Operation[]): void {
  const routes = new Map<string, string>()
  const ids = new Map<string, string>()
  for (const operation of operations) {
    const { at, name, method, path, operationId } = operation
    const label = `${name} (${at})`
    const route = `${method} ${patternOf(path)} ${Object.entries(constraintsOf(operation)).sort().join(' ')}`
    if (routes.has(route)) throw new DuplicateRoute(routes.get(route), label, `${method} ${path}`)
    if (ids.has(operationId)) throw new DuplicateOperationId(ids.get(operationId), label, operationId)
    routes.set(route, label)
    ids.set(operationId, label)
  }
}
