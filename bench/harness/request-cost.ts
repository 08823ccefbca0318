import type { Server } from './server.js'

/** The server's CPU time for one request, in milliseconds. Unlike the clock, it leaves out the client's work. */
export async function cpuPerRequest(
  server: Server,
  count: number,
  request: () => Promise<unknown>,
): Promise<number> {
  const before = await server.ask('cpuTime')
  await repeat(count, request)
  return ((await server.ask('cpuTime')) - before) / count / 1000
}

/** The heap bytes that one request allocates. Peak RSS would mostly show when the collector chose to run. */
export async function bytesPerRequest(
  server: Server,
  count: number,
  request: () => Promise<unknown>,
): Promise<number> {
  await server.ask('startCountingAllocations')
  await repeat(count, request)
  return (await server.ask('allocated')) / count
}

export async function repeat(count: number, request: () => Promise<unknown>): Promise<void> {
  for (let sent = 0; sent < count; sent++) await request()
}
