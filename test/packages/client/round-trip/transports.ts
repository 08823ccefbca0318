import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import type { FastifyInstance } from 'fastify'
import { fetchOf } from 'fastify-phalcon-openapi/testing'
import type { Browser } from 'playwright-core'
import { perform } from './perform.js'

export type Transport = (name: string, input: string) => Promise<string>

/** The client of `file`, in each of the three places. The app must serve a page at `/page`. */
export async function transportsOf(app: FastifyInstance, file: string, browser: Browser) {
  const baseUrl = await app.listen({ host: '127.0.0.1', port: 0 })
  const { createClient } = await import(pathToFileURL(file).href)
  const listening = createClient({ baseUrl })
  const inProcess = createClient({ fetch: fetchOf(app) })

  const contents = `
    import { createClient } from './client.js'
    import { perform } from ${JSON.stringify(fileURLToPath(new URL('perform.ts', import.meta.url)))}
    const api = createClient()
    globalThis.call = (name, input) => perform(api, name, input)`
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: path.dirname(file) },
    bundle: true,
    write: false,
  })
  const page = await browser.newPage()
  await page.goto(`${baseUrl}/page`)
  await page.addScriptTag({ content: outputFiles[0]!.text })

  const transports: Record<string, Transport> = {
    'a listening server': (name, input) => perform(listening, name, input),
    fetchOf: (name, input) => perform(inProcess, name, input),
    Chromium: (name, input) => page.evaluate(`call(${JSON.stringify(name)}, ${JSON.stringify(input)})`),
  }
  return { transports, close: () => page.close() }
}
