import t from 'tap'
import { requests } from './count-requests.js'

t.test('the requests have come over HTTP/2', async (t) => {
  t.ok(requests.length > 0)
  t.strictSame(
    requests.filter(({ version, hasPort }) => version !== '2.0' || !hasPort),
    [],
    'all, and through a socket',
  )
  t.ok(
    requests.some(({ isBodyUnannounced }) => isBodyUnannounced),
    'with bodies that had no content-length',
  )
})
