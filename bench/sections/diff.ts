import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { stringify } from 'yaml'
import { prepare } from '../build/prepare.js'
import { root } from '../build/run.js'
import type { Row } from '../harness/report.js'
import { HOST, withServer } from '../harness/server.js'
import type { Options } from '../options.js'

export const method =
  'Seconds from spawn to exit of `phalcon-openapi diff`, on the document of the app with 1,000 operations and a changed copy.'

/** A document as `JSON.parse` gives it. */
type Document = any

interface Workload {
  measure: string
  format: 'json' | 'yaml'
  /** Edits both documents. */
  arrange?(document: Document): void
  /** Edits the new document. */
  change(document: Document): void
  changeCount: number
}

const resourcesOf = (document: Document): Document[] =>
  Object.entries(document.components.schemas).flatMap(([name, schema]) =>
    name.endsWith('Item') ? [schema] : [],
  )

function changeSharedError(document: Document): void {
  document.components.schemas.ErrorResponse.properties.code = { type: 'string' }
}

function changeOneType(document: Document): void {
  resourcesOf(document)[0].properties.name = { type: 'number' }
}

function changeEveryType(document: Document): void {
  for (const schema of resourcesOf(document)) schema.properties.name = { type: 'number' }
}

/** Each type gets a field for the next type, and one for a type further on. */
function linkAllTypes(document: Document): void {
  const names = Object.keys(document.components.schemas).filter((name) => name.endsWith('Item'))
  const refTo = (index: number) => ({ $ref: `#/components/schemas/${names[index % names.length]}` })
  for (const [index, schema] of resourcesOf(document).entries())
    Object.assign(schema.properties, { next: refTo(index + 1), other: refTo(index * 7) })
}

const workloads: Workload[] = [
  { measure: 'Every type changes', format: 'json', change: changeEveryType, changeCount: 800 },
  { measure: 'The same, in YAML', format: 'yaml', change: changeEveryType, changeCount: 800 },
  {
    measure: 'The error body of every operation changes',
    format: 'json',
    change: changeSharedError,
    changeCount: 2000,
  },
  {
    measure: 'One of 200 types that lead to each other changes',
    format: 'json',
    arrange: linkAllTypes,
    change: changeOneType,
    changeCount: 800,
  },
]

export async function measure({ rounds }: Options): Promise<Row[]> {
  const build = await prepare('ours', 1000)
  const text = await withServer(build, async ({ port }) => {
    const response = await fetch(`http://${HOST}:${port}/api/openapi.json`)
    return response.text()
  })
  return workloads.map((workload): Row => {
    const files = writeDocuments(build.folder, text, workload)
    const values = Array.from({ length: rounds }, () => secondsToCompare(files, workload.changeCount))
    return {
      measure: workload.measure,
      app: 'ours',
      values,
      target: { atMost: 2 },
      detail: `${workload.changeCount} changes`,
    }
  })
}

function writeDocuments(folder: string, text: string, { format, arrange, change }: Workload): string[] {
  return ['old', 'new'].map((name) => {
    const document = JSON.parse(text)
    arrange?.(document)
    if (name === 'new') change(document)
    const file = join(folder, `${name}.${format}`)
    writeFileSync(file, format === 'json' ? JSON.stringify(document, null, 2) : stringify(document))
    return file
  })
}

function secondsToCompare(files: string[], changeCount: number): number {
  const args = [join(root, 'dist/lib/cli/main.js'), 'diff', ...files, '--format', 'json']
  const start = performance.now()
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 26 })
  const seconds = (performance.now() - start) / 1000
  assert.equal(status, 1)
  assert.equal(JSON.parse(stdout).changes.length, changeCount)
  return seconds
}
