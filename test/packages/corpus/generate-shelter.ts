import { mkdirSync, renameSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import openapiTypescript, { astToString } from 'openapi-typescript'

/** Writes what openapi-typescript makes of shelter.yaml. Another test may be reading the file, so it is replaced whole. */
export async function generateShelter(): Promise<void> {
  const folder = fileURLToPath(new URL('generated', import.meta.url))
  const types = astToString(await openapiTypescript(new URL('shelter.yaml', import.meta.url)))
  mkdirSync(folder, { recursive: true })
  writeFileSync(`${folder}/${process.pid}.tmp`, types)
  renameSync(`${folder}/${process.pid}.tmp`, `${folder}/shelter.ts`)
}
