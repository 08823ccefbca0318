import { SourceNotFound } from '../diagnostics/errors.js'

// A bundler cannot follow a variable, so the compiler stays out of bundles.
const specifier = '../reflection/compiler.js'

export async function importCompiler(
  className: string,
  advice: string,
): Promise<typeof import('../reflection/compiler.js')> {
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ specifier)
  } catch (cause) {
    const reason = `there is no manifest, and the compiler cannot be loaded here. ${advice}`
    throw new SourceNotFound(className, reason, { cause })
  }
}
