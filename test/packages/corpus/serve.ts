// Starts the controller of one corpus type from source, in a process of its own, and tells the parent how that went.

import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import type { StartUp } from './start-corpus-app.js'

const { options = {}, ...controllers } = await import(`./controllers/${process.argv[2]}.js`)
const warnings: string[] = []
const write = (line: string) => void warnings.push(JSON.parse(line).code)
const app = Fastify({ pluginTimeout: 0, logger: { level: 'warn', stream: { write } } })

async function start(): Promise<Pick<StartUp, 'url' | 'error'>> {
  try {
    const required = { title: 'Corpus', version: '1.0.0', controllers: Object.values(controllers) }
    await app.register(phalconStyleOpenApi, { ...required, cache: false, ...options })
    const url = await app.listen({ port: 0, host: '127.0.0.1' })
    app.openapi()
    return { url }
  } catch (error) {
    const { code, message } = error as Error & { code?: string }
    return { error: { code, message } }
  }
}

const outcome = await start()
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage()
const cost = { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, mebibytes: maxRSS / 1024 }
process.send!({ ...outcome, ...cost, warnings } satisfies StartUp)
process.on('disconnect', () => process.exit())
