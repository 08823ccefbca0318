import { Decimal as PrismaDecimal } from '@prisma/client/runtime/client'
import t from 'tap'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class PriceController {
  createAction(body: { price: PrismaDecimal }) {
    return { twice: body.price.times(2) }
  }
}

t.test("Prisma's Decimal is known although its name is minified", async (t) => {
  const scalars = [[PrismaDecimal, (text: string) => new PrismaDecimal(text)]]
  const app = await startApp(t, { controllers: [PriceController], scalars, strict: true })
  t.strictSame((await send(app, 'POST /prices', { price: '1.5' })).json(), { twice: '3' })
})
