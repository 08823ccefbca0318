import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './run.js'

/** Empties the restart cache, so that the next start from source is a first one. */
export function forgetTypes(): void {
  rmSync(join(root, 'node_modules/.cache/fastify-phalcon-openapi'), { recursive: true, force: true })
}
