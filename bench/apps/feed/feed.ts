import type { int } from 'fastify-phalcon-openapi'

export interface Reading {
  id: int
  sensor: string
  value: number
  at: Date
}

export class ReadingController {
  async *listAction(count: int): AsyncGenerator<Reading> {
    for (let id = 1; id <= count; id++)
      yield { id, sensor: `sensor-${id % 100}`, value: id / 7, at: new Date(id * 1000) }
  }

  /** The most memory that the process has had, in bytes. */
  getPeakAction() {
    return process.resourceUsage().maxRSS * 1024
  }
}
