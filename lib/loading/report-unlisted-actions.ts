import type { Class } from '../../types/class.js'
import type { Warn } from '../diagnostics/warnings.js'
import { type ControllerEntry, isActionName } from '../manifest/manifest.js'
import { baseClassesOf } from './declared-classes.js'

/** A bundle has no files to compare with its manifest. But a method that the manifest does not know shows that it is older. */
export function reportUnlistedActions(controller: Class, entry: ControllerEntry, warn: Warn): void {
  const known = new Set([...entry.actions.map(({ name }) => name), ...(entry.nonActions ?? [])])
  const methods = [controller, ...baseClassesOf(controller)].flatMap(methodNamesOf)
  for (const name of methods.filter((each) => isActionName(each) && !known.has(each))) {
    warn({
      code: 'UNLISTED_ACTION',
      place: `${entry.at} ${entry.name}.${name}()`,
      problem:
        'the manifest does not list this method, so it has no route. Other types may be out of date too.',
      fix: 'Run `phalcon-openapi build --module` again, and then bundle.',
    })
  }
}

function methodNamesOf({ prototype }: Class): string[] {
  const members = Object.entries(Object.getOwnPropertyDescriptors(prototype))
  return members.filter(([, { value }]) => typeof value === 'function').map(([name]) => name)
}
