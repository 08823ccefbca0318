import { SourceNotFound } from '../diagnostics/errors.js'

// A bundler cannot follow a variable, so the compiler stays out of bundles.
const specifier = '../reflection/compiler.js'

export const buildAdvice =
  'Run `phalcon-openapi build` after compiling and deploy its manifest with the code, or `phalcon-openapi build --module` for a bundle.'

export async function importCompiler(className: string): Promise<typeof import('../reflection/compiler.js')> {
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ specifier)
  } catch (cause) {
    const reason = `there is no manifest, and the compiler cannot be loaded here. ${buildAdvice}`
    throw new SourceNotFound(className, reason, { cause })
  }
}
