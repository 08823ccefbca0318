import type { Class } from '../../types/class.js'
import { isInstalled } from '../files/paths.js'
import { fileOf, locate } from './inspect-class.js'

/**
 * The classes that the app's source declares. Each is the running class, unless a package's decorator has put a
 * subclass in its place, as tsyringe's `@autoInjectable()` does.
 */
export function declaredClasses(running: readonly Class[]): Class[] {
  // One look at them all is much quicker than one at each.
  locate(running)
  return running.map(declaredClass)
}

/** Such a subclass has no name, or is given that of the class which it replaces. */
function declaredClass(running: Class): Class {
  if (isDeclaredByApp(running)) return running
  const nearestOfApp = baseClassesOf(running).find(isDeclaredByApp)
  if (!nearestOfApp) return running
  return running.name === '' || running.name === nearestOfApp.name ? nearestOfApp : running
}

/** Nearest first. */
export function baseClassesOf(running: Class): Class[] {
  const base = Object.getPrototypeOf(running) as Class | null
  return base?.prototype ? [base, ...baseClassesOf(base)] : []
}

function isDeclaredByApp(running: Class): boolean {
  const file = fileOf(running)
  return file !== undefined && !isInstalled(file)
}
