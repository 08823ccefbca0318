import { once } from 'node:events'
import { connect, createServer, type AddressInfo, type Socket } from 'node:net'

export interface Relay {
  url: string
  /** Drops every connection, and takes no more. */
  cut(): void
  /** Drops the next connection that sends these words: before they reach the database, or as it answers. */
  cutAt(words: RegExp, moment: 'sending' | 'answering'): void
}

/** Forwards a loopback port to the test database. */
export async function relay(target: URL, defaultPort: number): Promise<Relay> {
  const sockets: Socket[] = []
  let trap: { words: RegExp; moment: string } | undefined
  const server = createServer((near) => {
    const far = connect(Number(target.port || defaultPort), target.hostname)
    let losesAnswer = false
    const drop = () => void [near, far].map((socket) => socket.destroy())
    for (const socket of [near, far]) sockets.push(socket.setNoDelay().on('error', drop).on('close', drop))
    near.on('data', (bytes) => {
      if (trap?.words.test(bytes.toString('latin1'))) {
        losesAnswer = trap.moment === 'answering'
        trap = undefined
        if (!losesAnswer) return drop()
      }
      far.write(bytes)
    })
    far.on('data', (bytes) => (losesAnswer ? drop() : near.write(bytes)))
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const url = new URL(target)
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`
  return {
    url: url.href,
    cut() {
      server.close()
      for (const socket of sockets) socket.destroy()
    },
    cutAt: (words, moment) => void (trap = { words, moment }),
  }
}
