import type { Size } from '../build/build-app.js'
import { resourcesFor } from '../build/resources.js'
import type { Exchange } from '../workloads/exchange.js'
import { creation } from '../workloads/large-app.js'
import { workloads } from '../workloads/small-app.js'
import { checkAnswer } from './send.js'
import { type Build, withServer } from './server.js'

export interface ColdStart {
  milliseconds: number
  rss: number
}

/** From spawn to the first answer. That request is a POST, so that work put off until first use is counted. */
export function coldStart(build: Build, size: Size): Promise<ColdStart> {
  const first = size === 'small' ? workloads.post : creation(resourcesFor(size)[0]!)
  return timeToAnswer(build, first)
}

export function timeToAnswer(build: Build, first: Exchange): Promise<ColdStart> {
  const start = performance.now()
  return withServer(build, async (server) => {
    await checkAnswer(server, first)
    return { milliseconds: performance.now() - start, rss: await server.ask('rss') }
  })
}
