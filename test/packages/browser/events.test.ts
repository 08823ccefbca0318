import { once } from 'node:events'
import t from 'tap'
import { startApp } from '../../harness/start-app.js'
import { FeedController, news, tally } from '../../http/response/fixtures/feeds.js'
import { launchBrowser, openDocs } from './open-docs.js'

/** Runs in the page. An `error` event with data is the server's; one without is the end of the connection. */
const listen = (path: string) => `new Promise((resolve) => {
  const source = new EventSource(${JSON.stringify(path)})
  const messages = []
  source.addEventListener('forged', () => messages.push('forged'))
  source.onmessage = ({ data }) => messages.push(JSON.parse(data))
  source.onerror = ({ data }) => {
    source.close()
    resolve({ messages, error: data && JSON.parse(data) })
  }
})`

t.test('a browser reads a typed stream with EventSource', async (t) => {
  const app = await startApp(t, { controllers: [FeedController] })
  const address = await app.listen({ host: '127.0.0.1', port: 0 })
  const { page, complaints } = await openDocs(t, await launchBrowser(t), `${address}/docs`)

  const text = 'ä\n\nevent: forged\ndata: 1\n\n'
  t.strictSame(
    await page.evaluate(listen(`/feeds?text=${encodeURIComponent(text)}`)),
    { messages: [1, 2].map((n) => ({ n, text })), error: undefined },
    'each item is one message, whatever its text',
  )
  t.strictSame(
    await page.evaluate(listen('/feeds/failing?after=1&how=return')),
    { messages: [{ n: 1 }], error: { code: 404, message: 'Not Found' } },
    'a late error arrives as an event',
  )

  const ended = once(news, 'ended')
  await page.evaluate(`new Promise((resolve) => {
    const source = new EventSource('/feeds/idle')
    source.onmessage = () => resolve(source.close())
  })`)
  await ended
  t.equal(tally.ended, tally.started, 'closing the source ends the generator')
  t.strictSame(complaints, [])
})
