import { isOurs } from './build/build-app.js'
import { prepare } from './build/prepare.js'
import { root, run } from './build/run.js'
import { hardware, table } from './harness/report.js'
import { type Options, parseOptions, usage } from './options.js'
import * as client from './sections/client.js'
import * as costs from './sections/costs.js'
import * as diff from './sections/diff.js'
import * as hostile from './sections/hostile.js'
import * as memory from './sections/memory.js'
import * as models from './sections/models.js'
import * as restarts from './sections/restarts.js'
import * as scaling from './sections/scaling.js'
import * as startup from './sections/startup.js'
import * as streams from './sections/streams.js'
import * as throughput from './sections/throughput.js'
import * as types from './sections/types.js'
import * as upload from './sections/upload.js'

const sections = {
  throughput,
  startup,
  restarts,
  memory,
  scaling,
  hostile,
  costs,
  types,
  upload,
  streams,
  models,
  diff,
  client,
}

async function benchmark(options: Options): Promise<void> {
  console.log(hardware())
  if (options.apps.some(isOurs)) run(root, 'npm', 'run', '--silent', 'build')
  for (const app of ['baseline', ...options.apps] as const) await prepare(app)
  console.log(`All apps give the same answers. Rounds: ${options.rounds}.`)

  for (const name of options.sections) {
    const { method, measure } = sections[name]
    console.log(`\n## ${name}\n\n${method}\n`)
    console.log(table(await measure(options)))
  }
}

try {
  const options = parseOptions(process.argv.slice(2))
  if (options) await benchmark(options)
  else console.log(usage)
} catch (error) {
  console.error(error instanceof Error ? error.message : error)
  process.exitCode = 1
}
