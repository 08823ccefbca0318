import type { Exchange } from '../workloads/exchange.js'
import { loadFor } from './load.js'
import type { Server } from './server.js'

/** The lists are in the servers' order. The busy figures are shares of one core. */
export interface Race {
  rates: number[]
  cpuPerRequest: number[]
  serversBusy: number
  clientBusy: number
}

/** Loads the servers at the same time, so that whatever disturbs one disturbs the others. */
export async function race(servers: Server[], exchange: Exchange, seconds: number): Promise<Race> {
  const cpuTimes = () => Promise.all(servers.map((server) => server.ask('cpuTime')))
  const cpuBefore = await cpuTimes()
  const clientBefore = process.cpuUsage()
  const start = performance.now()

  const loads = await Promise.all(servers.map((server) => loadFor(server, exchange, seconds)))

  const microseconds = (performance.now() - start) * 1000
  const client = process.cpuUsage(clientBefore)
  const cpu = (await cpuTimes()).map((after, index) => after - cpuBefore[index]!)
  return {
    rates: loads.map(({ inTime }) => inTime / seconds),
    cpuPerRequest: loads.map(({ total }, index) => cpu[index]! / total),
    serversBusy: cpu.reduce((sum, each) => sum + each) / microseconds,
    clientBusy: (client.user + client.system) / microseconds,
  }
}
