import path from 'node:path'
import { type Outcome, output } from '../../cli/project.js'
import { Manual } from '../../docs/manual.js'
import { checkout, type InstalledApp } from './installation.js'

/** The lines of the `sh` blocks of docs/deployment.md, by the heading that they stand under. */
export const manualCommands: Record<string, string[]> = {}

for (const section of new Manual(checkout).read('docs/deployment.md').split(/^## /m)) {
  const blocks = [...section.matchAll(/^```sh\n([^]*?)\n```/gm)].map(([, block]) => block!)
  if (blocks.length > 0) manualCommands[section.split('\n', 1)[0]!] = blocks.join('\n').split('\n')
}

/** A shell that finds the programs in `bins`, and whose `npx` installs nothing. */
export function shellFor(
  line: string,
  bins: string[] = [],
): [command: string, args: string[], env: Record<string, string>] {
  return [
    'sh',
    ['-c', line],
    { npm_config_offline: 'true', PATH: [...bins, process.env.PATH].join(path.delimiter) },
  ]
}

/** Runs a line as a reader would type it. */
export function typeLine(app: InstalledApp, line: string): Promise<Outcome> {
  return app.run(...shellFor(line))
}

/** Each line has to succeed. It gives what each has printed. */
export async function typeLines(app: InstalledApp, lines: string[]): Promise<string[]> {
  const printed: string[] = []
  for (const line of lines) printed.push(await output(typeLine(app, line)))
  return printed
}

/** The shop's files, with the entry file under the manual's name. */
export function withServer(files: Record<string, string>): Record<string, string> {
  const { 'src/main.ts': main, ...others } = files
  return { ...others, 'src/server.ts': main! }
}
