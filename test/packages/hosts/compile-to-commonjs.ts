import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { output } from '../../cli/project.js'
import type { HostApp } from './host-app.js'

/** tsx would not do, since it also turns the package into CommonJS, which Node does not. */
export async function compileToCommonJs(app: HostApp): Promise<string[]> {
  app.configure('commonjs', {
    module: 'commonjs',
    verbatimModuleSyntax: false,
    noEmit: false,
    noCheck: true,
    rootDir: '.',
    outDir: 'dist',
  })
  await output(app.node('node_modules/typescript/lib/tsc.js'))
  for (const source of app.sources()) {
    const compiled = `dist/${source.replace(/\.ts$/, '.js')}`
    const code = readFileSync(app.path(compiled), 'utf8')
    const withUrl = code.replaceAll('import.meta.url', JSON.stringify(pathToFileURL(app.path(source))))
    app.write({ [compiled]: asModule(withUrl) })
  }
  return ['dist/main.js']
}

/**
 * Inside a function, the code may use a top-level `await`, and may name a constant `module`, as an ES module may.
 * The entry file waits for `loaded`.
 */
function asModule(code: string): string {
  return `Object.defineProperty(exports, 'loaded', { value: (async () => { ${code}\n})() })`
}
