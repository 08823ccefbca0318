import type { Test } from 'tap'
import { workbench } from '../cli/workbench.js'
import type { Json } from '../harness/document.js'

export interface ReportedChange {
  id: string
  verdict: 'breaks' | 'cannot-tell' | 'renames' | 'safe'
  operation: string | null
  place: string
  path: string
  message: string
}

export type Diff = (before: Json, after: Json) => Promise<ReportedChange[]>

export const isAlarm = ({ verdict }: ReportedChange): boolean =>
  verdict === 'breaks' || verdict === 'cannot-tell'

/** A function that runs the packed command on two documents. It throws if the exit code contradicts the report. */
export async function diffCommand(t: Test): Promise<Diff> {
  const project = (await workbench(t))({})
  return async (before, after) => {
    project.write({ 'old.json': before, 'new.json': after })
    const { code, stdout, stderr } = await project.cli('diff', 'old.json', 'new.json', '--format', 'json')
    if (!stdout) throw new Error(stderr)
    const { changes } = JSON.parse(stdout)
    if (code !== (changes.some(isAlarm) ? 1 : 0)) throw new Error(`The exit code is ${code} for ${stdout}`)
    return changes
  }
}

export function documentOf(paths: Json, schemas: Json = {}, more: Json = {}): Json {
  return { openapi: '3.1.0', info: { title: 'Test', version: '1' }, paths, components: { schemas }, ...more }
}

export const jsonOf = (schema: Json): Json => ({ content: { 'application/json': { schema } } })

/** An operation that takes a schema and gives it back. */
export function echo(schema: Json): Json {
  return {
    post: { requestBody: jsonOf(schema), responses: { 200: { description: 'OK', ...jsonOf(schema) } } },
  }
}

/** An object with these fields. A name that ends in `?` is optional. */
export function objectOf(fields: Json, more: Json = {}): Json {
  const entries = Object.entries(fields)
  const properties = Object.fromEntries(entries.map(([name, schema]) => [name.replace(/\?$/, ''), schema]))
  const required = entries.map(([name]) => name).filter((name) => !name.endsWith('?'))
  return { type: 'object', properties, required, ...more }
}
