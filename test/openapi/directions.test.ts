import t from 'tap'
import { type int, ReadOnly, WriteOnly } from 'fastify-phalcon-openapi'
import { assertDocumented } from '../harness/contract.js'
import { fieldsOf, refTo, responseSchemaOf } from '../harness/document.js'
import { send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'

export class Address {
  country: string = 'NZ'
}
export interface Parcel {
  to: Address[]
}
export interface ParcelOutput {
  mine: boolean
}
export interface Plain {
  count: int
  note?: string
}
export interface Keywords {
  default: string | null
}
export class Account {
  @ReadOnly() id!: int
  @WriteOnly() password!: string
}
export class Receipt {
  paid: boolean = true
}
export class Cat {
  kind = 'cat' as const
  lives: int = 9
}
export interface Dog {
  kind: 'dog'
}
export type Pet = Cat | Dog

export class EchoController {
  parcelAction(body: Parcel) {
    return body
  }
  mineAction(body: ParcelOutput) {
    return body
  }
  plainAction(body: Plain) {
    return body
  }
  keywordsAction(body: Keywords) {
    return body
  }
  accountAction(body: Account) {
    return Object.assign(body, { id: 1 })
  }
  receiptAction() {
    return new Receipt()
  }
  petAction(body: Pet): Pet {
    return body
  }
}

t.test('requests and responses', async (t) => {
  const app = await startApp(t, { controllers: [EchoController], unknownFields: 'reject' })
  const document = app.openapi()
  const { schemas } = document.components
  const answerOf = (action: string) => responseSchemaOf(document, `POST /echoes/${action}`)

  t.strictSame(answerOf('plain'), refTo('Plain'), 'a type that is the same both ways has one component')
  t.strictSame(answerOf('receipt'), refTo('Receipt'), 'and so has one that is only sent')
  t.strictSame(schemas.Receipt.required, ['paid'])

  t.strictSame(answerOf('parcel'), refTo('ParcelOutput2'), 'a difference deep inside counts')
  t.strictSame(schemas.ParcelOutput2.properties.to.items, refTo('AddressOutput'))
  t.strictSame([schemas.Address.required, schemas.AddressOutput.required], [undefined, ['country']])
  t.strictSame(answerOf('mine'), refTo('ParcelOutput'), "the app's own name is not taken from it")

  t.strictSame(schemas.KeywordsOutput.required, ['default'], 'a nullable field is always sent')
  t.strictSame(fieldsOf(document, refTo('Account')), ['password'])
  t.strictSame(fieldsOf(document, answerOf('account')), ['id'])
  t.strictSame(schemas.PetOutput.discriminator.mapping, {
    cat: refTo('CatOutput').$ref,
    dog: refTo('Dog').$ref,
  })

  const bodies = { parcel: { to: [{}] }, keywords: {}, account: { password: 'a' }, pet: { kind: 'cat' } }
  for (const [action, body] of Object.entries(bodies)) {
    const response = await send(app, `POST /echoes/${action}`, body)
    t.equal(response.statusCode, 200)
    assertDocumented(t, app, `POST /echoes/${action}`, response)
  }
})
