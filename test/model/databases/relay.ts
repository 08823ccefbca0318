import { once } from 'node:events'
import { connect, createServer, type AddressInfo, type Socket } from 'node:net'

/** Forwards a loopback port to the test database, until `cut` drops every connection. */
export async function relay(target: URL, defaultPort: number): Promise<{ url: string; cut(): void }> {
  const sockets: Socket[] = []
  const server = createServer((near) => {
    const far = connect(Number(target.port || defaultPort), target.hostname)
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}))
    near.pipe(far).pipe(near)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = new URL(target)
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`
  return {
    url: url.href,
    cut() {
      server.close()
      for (const socket of sockets) socket.destroy()
    },
  }
}
