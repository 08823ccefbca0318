import { createHash } from 'node:crypto'
import type { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { type Body, RouteOptions } from 'fastify-phalcon-openapi'

export class VideoController {
  @RouteOptions({ bodyLimit: 2 ** 30 })
  async createAction(video: Body<Readable, 'video/mp4'>) {
    const hash = createHash('sha1')
    let hasStalled = false
    for await (const chunk of video) {
      hash.update(chunk)
      // Without back pressure, what the client sends meanwhile would pile up.
      if (!hasStalled) hasStalled = await sleep(2000, true)
    }
    return { digest: hash.digest('hex'), peak: process.resourceUsage().maxRSS * 1024 }
  }
}
