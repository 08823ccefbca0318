import { requiredExports } from '../../copies/required-exports.js'
import type { Settings } from '../../options/settings.js'
import type { JsonSchema } from './json-schema.js'
import type { FormatFinder } from './typebox-functions.js'

// The build has a copy of TypeBox inside it, whose registry stays empty. A format is looked up in the app's own.

type FormatTest = (text: string) => boolean

interface Registry {
  Get(format: string): FormatTest | undefined
}

/** One string schema whose format is none of ours. */
interface FormatUse {
  schema: JsonSchema
  place: string
  test?: FormatTest
}

const usesByRegistration = new WeakMap<Settings, FormatUse[]>()

/** Notes the formats that are used in one place. Their tests accept any text until `findRegisteredFormats` has run. */
export function formatFinder(settings: Settings, place: string): FormatFinder {
  return (schema) => {
    const use: FormatUse = { schema, place }
    if (!usesByRegistration.has(settings)) usesByRegistration.set(settings, [])
    usesByRegistration.get(settings)!.push(use)
    return (text) => !use.test || use.test(text)
  }
}

/** Runs once the app is ready, so a format may be registered at any time before. */
export async function findRegisteredFormats(settings: Settings): Promise<void> {
  for (const use of usesByRegistration.get(settings) ?? []) {
    use.test = await registeredTest(use.schema)
    if (use.test) continue
    settings.warn({
      code: 'UNKNOWN_FORMAT',
      place: use.place,
      problem: `the format "${use.schema.format}" is in no registry that the plugin can reach, so any text passes.`,
      fix: "Add it to TypeBox's registry before the app is ready, or use a pattern.",
    })
  }
}

async function registeredTest(schema: JsonSchema): Promise<FormatTest | undefined> {
  const format = String(schema.format)
  // An app need have neither package. Bundlers accept that of an import inside `try`.
  try {
    if ('~kind' in schema) return (await import('typebox/format')).Get(format)
    const required = requiredExports<Registry>('@sinclair/typebox', 'FormatRegistry')
    const registry = required.find((each) => each.Get(format))
    if (registry) return registry.Get(format)
    return (await import('@sinclair/typebox')).FormatRegistry.Get(format)
  } catch {
    return undefined
  }
}
