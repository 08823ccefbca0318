import { StartUpStalled } from '../diagnostics/errors.js'
import { pendingImports } from './import-file.js'

function stalled(timeout: number): Error {
  const raise = `\`Fastify({ pluginTimeout: ${Math.max(60_000, timeout * 2)} })\``
  if (pendingImports.size === 0) {
    const fix = `Allow more with ${raise}, or start from the manifest of \`phalcon-openapi build\`.`
    return new StartUpStalled(
      `reading the types takes longer than Fastify's ${timeout} ms for a plugin. ${fix}`,
    )
  }
  const files = [...pendingImports].slice(0, 3).join(', ')
  const cycle = 'If it imports the file that awaits `register`, move what it needs to a file of its own.'
  const slow = timeout > 0 ? ` If it is only slow, allow more time with ${raise}.` : ''
  return new StartUpStalled(`the import of ${files} does not end. ${cycle}${slow}`)
}

/**
 * Fails with the cause just before Fastify's `pluginTimeout` would, whose error blames a forgotten callback.
 * Without a timeout, it fails when the process has nothing left to wait for.
 */
export async function inTime<Result>(work: () => Promise<Result>, timeout = 0): Promise<Result> {
  let giveUp!: () => void
  const deadline = new Promise<never>((_resolve, reject) => (giveUp = () => reject(stalled(timeout))))
  const timer = timeout > 0 ? setTimeout(giveUp, timeout - Math.min(250, timeout / 2)) : undefined
  if (!timer) process.once('beforeExit', giveUp)
  try {
    return await Promise.race([work(), deadline])
  } finally {
    clearTimeout(timer)
    process.off('beforeExit', giveUp)
  }
}
