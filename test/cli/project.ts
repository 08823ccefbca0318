import { execFile } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import path from 'node:path'

export type Files = Record<string, string | object>

export interface Outcome {
  code: number | string
  stdout: string
  stderr: string
}

export const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(?:NODE_OPTIONS|NODE_V8_COVERAGE|TSX_|_?TAP|npm_(?:lifecycle|package|config_local))/.test(name),
  ),
)

/** tap puts its loaders into the NODE_OPTIONS of every child, and a user's process has none of them. */
export function withoutTap(command: string, args: string[]): [string, string[]] {
  return process.platform === 'win32' ? [command, args] : ['env', ['-u', 'NODE_OPTIONS', command, ...args]]
}

/** A user's project, outside this checkout. */
export class Project {
  constructor(readonly folder: string) {
    mkdirSync(folder, { recursive: true })
  }

  path(file: string): string {
    return path.join(this.folder, file)
  }

  write(files: Files): this {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(path.dirname(this.path(file)), { recursive: true })
      writeFileSync(this.path(file), typeof content === 'string' ? content : JSON.stringify(content))
    }
    return this
  }

  /** A process that hangs is ended, and its code is then the signal's name. */
  run(command: string, args: string[], env: Record<string, string> = {}): Promise<Outcome> {
    const options = { cwd: this.folder, env: { ...cleanEnv, ...env }, timeout: 300_000, maxBuffer: 2 ** 26 }
    return new Promise((resolve) => {
      execFile(...withoutTap(command, args), options, (error, stdout, stderr) =>
        resolve({ code: error ? (error.code ?? error.signal!) : 0, stdout, stderr }),
      )
    })
  }

  node(...args: string[]): Promise<Outcome> {
    return this.run(process.execPath, args)
  }
}

/** The output of a process that has to succeed. */
export async function output(running: Promise<Outcome>): Promise<string> {
  const { code, stdout, stderr } = await running
  if (code !== 0) throw new Error(`The process ended with ${code}:\n${stdout}\n${stderr}`)
  return stdout
}
