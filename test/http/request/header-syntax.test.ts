import type { Cookie, Header, int } from 'fastify-phalcon-openapi'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { send } from '../../harness/send.js'

export class MirrorController {
  getListsAction(
    ifNoneMatch?: Header<string[]>,
    prefer?: Header<string[]>,
    ids?: Header<int[]>,
    seen?: Cookie<string[]>,
  ) {
    return { items: ifNoneMatch ?? prefer ?? ids ?? seen }
  }
  getDateAction(ifModifiedSince: Header<Date>) {
    return { at: ifModifiedSince }
  }
}

const lists: [header: string, text: string, items: unknown[]][] = [
  ['if-none-match', '"a,b", W/"c"', ['"a,b"', 'W/"c"']],
  ['if-none-match', '"a,b"', ['"a,b"']],
  ['if-none-match', '*', ['*']],
  ['if-none-match', '"a\\", "b,\\"', ['"a\\"', '"b,\\"']],
  ['prefer', 'note="say \\"a, b\\"", wait=5', ['note="say \\"a, b\\""', 'wait=5']],
  ['prefer', 'path="c:\\\\", b="1,2"', ['path="c:\\\\"', 'b="1,2"']],
  ['prefer', ',a ,\t, b,', ['a', 'b']],
  ['prefer', '"", ","', ['""', '","']],
  ['prefer', '5", 6', ['5"', '6']],
  ['prefer', '<http://a/?x=1,2>; rel=next, <b>', ['<http://a/?x=1,2>; rel=next', '<b>']],
  ['prefer', 'a<b, c>d', ['a<b', 'c>d']],
  ['ids', '1, 2,,3', [1, 2, 3]],
  ['cookie', 'seen=5%22,6%22', ['5"', '6"']],
]

const dates = {
  'Sun, 06 Nov 1994 08:49:37 GMT': '1994-11-06T08:49:37.000Z',
  'Sunday, 06-Nov-94 08:49:37 GMT': '1994-11-06T08:49:37.000Z',
  'Wednesday, 01-Jan-25 00:00:00 GMT': '2025-01-01T00:00:00.000Z',
  'Thursday, 01-Jan-60 00:00:00 GMT': '2060-01-01T00:00:00.000Z',
  'Sun Nov  6 08:49:37 1994': '1994-11-06T08:49:37.000Z',
  'Wed Nov 16 08:49:37 1994': '1994-11-16T08:49:37.000Z',
}
const wrongDates = ['Monday, 06-Nov-94 08:49:37 GMT', 'Thu Nov 31 08:49:37 1994', 'Sun Nov  6 25:49:37 1994']

t.test('headers are read as RFC 9110 writes them', (t) =>
  bothWays(t, { controllers: [MirrorController] }, async (t, app) => {
    for (const [header, text, items] of lists)
      t.strictSame(
        (await send(app, 'GET /mirrors/lists', undefined, { [header]: text })).json(),
        { items },
        text,
      )

    const sendDate = (text: string) =>
      send(app, 'GET /mirrors/date', undefined, { 'if-modified-since': text })
    for (const [text, at] of Object.entries(dates)) t.strictSame((await sendDate(text)).json(), { at }, text)
    for (const text of wrongDates) t.equal((await sendDate(text)).statusCode, 422, text)
  }),
)
