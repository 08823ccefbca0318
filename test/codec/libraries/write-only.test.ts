import { type Static, Type } from '@sinclair/typebox'
import t from 'tap'
import * as v from 'valibot'
import { z } from 'zod'
import { bothWays } from '../../harness/both-ways.js'
import { send } from '../../harness/send.js'

export const Password = z.string().meta({ writeOnly: true })
export const ByZod = z.object({
  email: z.email(),
  password: Password,
  old: z.array(Password),
  pin: z.string().meta({ writeOnly: true }).nullable(),
  inner: z.object({ name: z.string(), Password }),
})
export const ByTypeBox = Type.Object({
  email: Type.String(),
  password: Type.Optional(Type.String({ writeOnly: true })),
  pin: Type.Union([Type.String({ writeOnly: true }), Type.Null()]),
})
export const ByValibot = v.object({
  email: v.string(),
  password: v.pipe(v.string(), v.metadata({ writeOnly: true })),
})

const email = 'kim@example.com'
const secrets = { password: 'secret', old: ['secret'], pin: 'secret' }
const whole = { email, ...secrets, inner: { name: 'Kim', Password: 'secret' } }
const zod = (): z.infer<typeof ByZod> => whole
const typeBox = (): Static<typeof ByTypeBox> => whole

export class MemberController {
  getZodAction(): z.infer<typeof ByZod> {
    return zod()
  }
  getInferredAction() {
    return ByZod.parse(whole)
  }
  getSpreadAction() {
    return { ...zod() }
  }
  getTypeboxAction(): Static<typeof ByTypeBox> {
    return typeBox()
  }
  getListAction() {
    return [typeBox()]
  }
  getValibotAction() {
    return v.parse(ByValibot, whole)
  }
  createAction(body: z.infer<typeof ByZod>) {
    return { received: body.password, body }
  }
}

t.test("a schema's writeOnly field is in no response", (t) =>
  bothWays(t, { controllers: [MemberController], strict: 'all' }, async (t, app) => {
    const shown = { email, inner: { name: 'Kim' } }
    const answers = {
      zod: shown,
      inferred: shown,
      spread: shown,
      typebox: { email },
      list: [{ email }],
      valibot: { email },
    }
    for (const [path, answer] of Object.entries(answers))
      t.strictSame((await send(app, `GET /members/${path}`)).json(), answer, path)
    t.strictSame((await send(app, 'POST /members', whole)).json(), { received: 'secret', body: shown })
  }),
)
