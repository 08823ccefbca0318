// No table of ours knows this ORM.

import { Model, type Pojo } from 'objection'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { checkAnswers, summaries } from '../../reflection/types/check-rows.js'

export class Person extends Model {
  id!: number
  password?: string

  override $formatJson(json: Pojo): Pojo {
    const { password: _, ...shown } = super.$formatJson(json)
    return shown
  }
}

const kim = () => Person.fromJson({ id: 1, password: 'secret' })

export class PersonController {
  getTypedAction() {
    return kim()
  }
  getLostAction(): unknown {
    return { person: kim() }
  }
  getCopyAction(): Record<string, unknown> {
    return { ...kim(), rank: 1 }
  }
}

t.test("Objection's toJSON holds, and a copy that bypasses it is reported", (t) =>
  bothWays(t, { controllers: [PersonController], strict: true }, async (t, app, warnings) => {
    await checkAnswers(t, app, '/people', { typed: { id: 1 }, lost: { person: { id: 1 } } })
    t.strictSame(summaries(warnings), ['BYPASSED_TO_JSON PersonController.getCopyAction'])
  }),
)
