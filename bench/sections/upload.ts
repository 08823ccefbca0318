import { createHash, randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { request } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { compile } from '../build/compile.js'
import { root, run } from '../build/run.js'
import type { Row } from '../harness/report.js'
import { HOST, type Server, withServer } from '../harness/server.js'

const MiB = 2 ** 20
const CHUNKS = 1024

export const method =
  'A client sends 1 GiB as fast as it can to an action that takes a stream, stalls for 2 s, and then hashes it.\n' +
  "The figure is the server's peak resident memory, less its resident memory before the request, in MiB."

export async function measure(): Promise<Row[]> {
  const folder = compile('upload', 'upload')
  run(folder, process.execPath, join(root, 'dist/lib/cli/main.js'), 'build')
  const build = { name: 'upload', folder, probe: join(compile('probe', 'probe'), 'dist/probe.js') }
  return [await withServer(build, growthOf)]
}

async function growthOf(server: Server): Promise<Row> {
  const before = await server.ask('rss')
  const hash = createHash('sha1')
  const chunk = randomBytes(MiB)
  function* video(): Generator<Buffer> {
    for (let count = 0; count < CHUNKS; count++) {
      hash.update(chunk)
      yield chunk
    }
  }
  const headers = { 'content-type': 'video/mp4' }
  const upload = request({ host: HOST, port: server.port, method: 'POST', path: '/videos', headers })
  const [[response]] = await Promise.all([once(upload, 'response'), pipeline(video, upload)])
  const { digest, peak } = (await json(response)) as { digest: string; peak: number }
  const isWhole = digest === hash.digest('hex')
  return {
    measure: 'Peak growth in MiB, 1 GiB upload',
    app: 'ours',
    values: [(peak - before) / MiB],
    target: { atMost: 64 },
    failed: !isWhole,
    detail: `from ${(before / MiB).toFixed(1)} MiB; ${isWhole ? 'every byte arrived' : 'the bytes differ'}`,
  }
}
