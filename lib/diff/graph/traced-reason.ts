import { hash } from 'node:crypto'

/** A longer path loses its middle, so that each step along a chain of types costs the same. */
const longestPath = 240

/** A reason for a failure, with the path that leads to it from some goal. */
export class TracedReason<Reason> {
  #longer: Map<string, TracedReason<Reason>> | undefined

  /** `pathKey` tells any two paths apart, also where `path` is cut short. */
  constructor(
    readonly reason: Reason,
    readonly path: string,
    readonly pathKey = path,
  ) {}

  /** The same reason, seen from one step further out. The same step gives the same object. */
  behind(step: string): TracedReason<Reason> {
    this.#longer ??= new Map()
    if (!this.#longer.has(step)) {
      const longer = new TracedReason(
        this.reason,
        cutShort(step + this.path),
        hashIfLong(step + this.pathKey),
      )
      this.#longer.set(step, longer)
    }
    return this.#longer.get(step)!
  }
}

function cutShort(path: string): string {
  if (path.length <= longestPath) return path
  return `${path.slice(0, 100)}…${path.slice(-100)}`
}

function hashIfLong(pathKey: string): string {
  return pathKey.length <= longestPath ? pathKey : hash('sha256', pathKey)
}
