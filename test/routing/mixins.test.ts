import type { Header, int } from 'fastify-phalcon-openapi'
import t from 'tap'
import { bothWays } from '../harness/both-ways.js'
import { answerOf, send } from '../harness/send.js'

interface Base {
  now(): number
}
interface Named<Name> {
  name?: Name
}
interface Stamped extends Base, Named<string> {}

const Mixed: new () => Stamped = class {
  now() {
    return 7
  }
}

function crud<Id>() {
  return class extends Mixed {
    getAction(id: Id) {
      return { id, at: this.now() }
    }
  }
}

export class ThingsController extends crud<int>() {}

// oxlint-disable no-unsafe-declaration-merging -- the case under test
export interface MergedController extends Named<Header<string>> {}
export class MergedController extends crud<int>() {}

t.test("a generic mixin's bases may hold an interface that extends another", (t) =>
  bothWays(t, { controllers: [ThingsController, MergedController] }, async (t, app, warnings) => {
    for (const path of ['/things', '/mergeds']) {
      t.strictSame(answerOf(await send(app, `GET ${path}/3`)), [200, { id: 3, at: 7 }], path)
      t.equal((await send(app, `GET ${path}/3.5`)).statusCode, 404)
    }
    t.strictSame(warnings, [])
  }),
)
