import { executionAsyncResource } from 'node:async_hooks'
import { GCProfiler, getHeapStatistics } from 'node:v8'

// The plugin does the same, for the reason given in lib/http/keep-ticks-fast.ts. Here it spares every app alike.
export const kept: object[] = []
process.nextTick(() => kept.push(executionAsyncResource()))

let profiler: GCProfiler
let heapAtStart: number

/** What the harness can ask of a server. This file is preloaded into each, so the apps hold no measuring code. */
const commands = {
  /** Microseconds, over all threads. */
  cpuTime(): number {
    const { user, system } = process.cpuUsage()
    return user + system
  },

  rss: (): number => process.memoryUsage.rss(),

  liveHeap(): number {
    // The second pass frees what the first one's weak callbacks let go.
    gc!()
    gc!()
    return getHeapStatistics().used_heap_size
  },

  startCountingAllocations(): number {
    profiler = new GCProfiler()
    profiler.start()
    heapAtStart = getHeapStatistics().used_heap_size
    return heapAtStart
  },

  /** Bytes put on the heap since counting began, whether or not they are still there. */
  allocated(): number {
    let bytes = getHeapStatistics().used_heap_size - heapAtStart
    for (const { beforeGC, afterGC } of profiler.stop().statistics) {
      bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize
    }
    return bytes
  },
}

export type ProbeCommand = keyof typeof commands

process.on('message', (command: ProbeCommand) => process.send!(commands[command]()))
// No server outlives the harness, even one that was killed.
process.on('disconnect', () => process.exit())
