import { Get, Post } from 'fastify-phalcon-openapi'
import t from 'tap'
import { bothWays } from '../harness/both-ways.js'
import type { Json } from '../harness/document.js'
import { errorsOf, send } from '../harness/send.js'
import type { ColourFlags, IntentBits, MessageFlags, SampleBits } from './fixtures/published-flags.js'

enum Access {
  Read = 1 << 0,
  Write = 1 << 1,
}

enum Sparse {
  None = 0,
  Low = 1,
  High = 8,
  Both = Low | High,
}

enum Signed {
  First = 1 << 0,
  Last = 1 << 31,
}

enum Alone {
  Only = 1 << 2,
}

enum Plain {
  One = 1,
  Two = 2,
  Four = 4,
}

interface Grant {
  access?: Access
  sparse?: Sparse | null
  signed?: Signed
  alone?: Alone
  mixed?: Access | 'all'
  list?: Access[]
  member?: Access.Read
  plain?: Plain
  message?: MessageFlags
  colour?: ColourFlags
  intents?: IntentBits
  sample?: SampleBits
}

export class GrantController {
  @Post('/echo') echoAction(body: Grant): Grant {
    return body
  }
  @Get('/find') findAction(access: Access) {
    return { access, all: Access.Read | Access.Write }
  }
}

const combination = (field: string, values: string) => [
  `${field} must be a combination of the flags: ${values}`,
]

const cases: [body: object, errors: string[]][] = [
  [{ access: 3, sparse: 9, signed: Signed.First | Signed.Last, alone: 4, mixed: 3, list: [0, 3] }, []],
  [{ access: 0, sparse: null, signed: 0, alone: 0, mixed: 'all', member: 1, message: 70 }, []],
  [{ access: 4 }, combination('access', '1, 2')],
  [{ access: -1 }, combination('access', '1, 2')],
  [{ access: 2 ** 32 + 1 }, combination('access', '1, 2')],
  [{ access: 1.5 }, ['access must be of type integer']],
  [{ sparse: 2 }, combination('sparse', '1, 8, 9')],
  [{ signed: -1 }, combination('signed', '1, -2147483648')],
  [{ message: 8 }, combination('message', '1, 2, 4, 64')],
  [{ member: 3 }, ['member must be one of: 1']],
  [{ plain: 3 }, ['plain must be one of: 1, 2, 4']],
  [{ intents: 513 }, []],
  [{ sample: 24 }, ['sample must be one of: 8, 16']],
  [{ colour: 0 }, ['colour must be one of: 1, 2, 3']],
]

t.test('an enum that is written with shifts or | is a set of flags', (t) =>
  bothWays(t, { controllers: [GrantController] }, async (t, app, warnings) => {
    t.strictSame(warnings, [])
    for (const [body, errors] of cases) {
      const response = await send(app, 'POST /grants/echo', body)
      t.strictSame(errorsOf(response), errors, JSON.stringify(body))
      if (errors.length === 0) t.strictSame(response.json(), body, 'it is sent back')
    }
    t.strictSame((await send(app, 'GET /grants/find?access=3')).json(), { access: 3, all: 3 })
    t.strictSame((app.openapi() as Json).components.schemas.Access, {
      type: 'integer',
      minimum: 0,
      maximum: 3,
      'x-flags': { Read: 1, Write: 2 },
      description: 'Any combination of these flags: Read = 1, Write = 2.',
    })
  }),
)
