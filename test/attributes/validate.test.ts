import { setImmediate } from 'node:timers/promises'
import t from 'tap'
import { Validate, ValidateWith, type int } from 'fastify-phalcon-openapi'
import {
  Alpha,
  Between,
  Callback,
  Confirmation,
  Email,
  InclusionIn,
  StringLength,
  Validation,
} from 'fastify-phalcon-openapi/validation'
import { assertDocumented } from '../harness/contract.js'
import { answerOf, errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'

let lookUps = 0

async function isFree({ name }: { name: string }) {
  lookUps++
  await setImmediate()
  if (name === 'crash') throw new Error('hunter2')
  return !name.startsWith('taken')
}

export class SignUp {
  @Validate(new Alpha())
  @Validate(new Callback({ callback: isFree, message: ':field is taken' }))
  name!: string
  @Validate(new Confirmation({ with: 'again' })) password!: string
  again!: string
}

export class StayValidation extends Validation {
  protected override initialize() {
    this.add(
      'to',
      new Callback({ callback: (stay) => stay.to > stay.from, message: ':field must be after from' }),
    )
    this.add('guests', new Between({ minimum: 1, maximum: 4 }))
  }
}

@ValidateWith(StayValidation)
export class Stay {
  from!: Date
  to!: Date
  guests: int = 1
}

export class LongStay extends Stay {
  reason?: string
}

export class Trip {
  owner?: SignUp
  stays!: Stay[]
}

export class Profile {
  @Validate(new StringLength({ min: 2, max: 2 })) initials?: string
  @Validate(new Email()) email?: string
  @Validate(new InclusionIn({ domain: ['a', 'b'] })) plan?: string
}

export class FormController {
  signUpAction(_body: SignUp) {}
  stayAction(_body: LongStay) {}
  tripAction(_body: Trip) {}
  profileAction(_body: Profile) {}
  changeAction(_body: Partial<Profile>) {}
  getProfileAction(_query: Profile) {}
}

const kim = { name: 'Zoë', password: 'a', again: 'a' }
const stay = { from: '2027-01-01T00:00:00Z', to: '2027-01-02T00:00:00Z' }
const backwards = { from: stay.to, to: stay.from }

const cases: [title: string, action: string, body: object, errors: string[]][] = [
  ['a good body passes', 'sign-up', kim, []],
  ['an async validator is awaited', 'sign-up', { ...kim, name: 'taken' }, ['name is taken']],
  [
    'a validator sees the other fields',
    'sign-up',
    { ...kim, again: 'b' },
    ['password must be the same as again'],
  ],
  [
    'all errors come, in order',
    'sign-up',
    { name: 'taken1', password: 'a', again: 'b' },
    ['name must contain only letters', 'name is taken', 'password must be the same as again'],
  ],
  [
    "a subclass has its parent's validation",
    'stay',
    { ...backwards, guests: 5 },
    ['to must be after from', 'guests must be between 1 and 4'],
  ],
  [
    'a validation sees Dates and defaults',
    'stay',
    { from: '2027-01-01T09:00:00+09:00', to: '2027-01-01T01:00:00Z' },
    [],
  ],
  [
    'a nested field has its path',
    'trip',
    { owner: { ...kim, name: 'taken' }, stays: [] },
    ['owner.name is taken'],
  ],
  ['an item has its index', 'trip', { stays: [stay, backwards] }, ['stays[1].to must be after from']],
  ['an absent optional field is not judged', 'profile', {}, []],
  ['a length is in code points', 'profile', { initials: '😀😀' }, []],
  [
    'an expressible rule is reported once',
    'profile',
    { email: 'x' },
    ['email must be a valid email address'],
  ],
  ['Partial keeps the validators', 'change', { plan: 'c' }, ['plan must be one of: a, b']],
]

t.test('@Validate and @ValidateWith', async (t) => {
  const app = await startApp(t, { controllers: [FormController] })

  for (const [title, action, body, errors] of cases) {
    t.strictSame(errorsOf(await send(app, `POST /forms/${action}`, body)), errors, title)
  }

  await t.test('they answer the same 422, for a query too', async (t) => {
    const response = await send(app, 'GET /forms/profile?plan=c')
    t.strictSame(answerOf(response), [
      422,
      { code: 422, message: 'Validation failed', errors: ['plan must be one of: a, b'] },
    ])
    assertDocumented(t, app, 'GET /forms/profile', response)
  })

  await t.test('they run only once the schema has passed', async (t) => {
    const before = lookUps
    t.strictSame(errorsOf(await send(app, 'POST /forms/sign-up', { name: 'taken', password: 'a' })), [
      'again is required',
    ])
    t.equal(lookUps, before)
  })

  await t.test('concurrent requests keep their own messages', async (t) => {
    const names = Array.from({ length: 20 }, (_, index) => (index % 3 === 0 ? 'taken' : 'free'))
    const responses = await Promise.all(
      names.map((name) => send(app, 'POST /forms/sign-up', { ...kim, name })),
    )
    t.strictSame(
      responses.map(errorsOf),
      names.map((name) => (name === 'taken' ? ['name is taken'] : [])),
    )
  })

  await t.test('their errors stop at the same limit', async (t) => {
    const errors = errorsOf(
      await send(app, 'POST /forms/trip', { stays: Array.from({ length: 150 }, () => backwards) }),
    )
    t.strictSame(errors.slice(99), [
      'stays[99].to must be after from',
      'There are more errors than these 100',
    ])
  })

  await t.test('a validator that throws is a 500 without its text', async (t) => {
    const response = await send(app, 'POST /forms/sign-up', { ...kim, name: 'crash' })
    t.equal(response.statusCode, 500)
    t.notMatch(response.body, 'hunter2')
  })

  await t.test('what JSON Schema can express shows in the document', async (t) => {
    t.hasStrict(app.openapi().components.schemas, {
      Profile: {
        properties: {
          initials: { minLength: 2, maxLength: 2 },
          email: { format: 'email' },
          plan: { enum: ['a', 'b'] },
        },
      },
      Stay: { properties: { guests: { minimum: 1, maximum: 4 } } },
    })
  })
})

t.test('in the problem format, their errors have pointers', async (t) => {
  const app = await startApp(t, { controllers: [FormController], errorFormat: 'problem' })
  const { errors } = (await send(app, 'POST /forms/trip', { stays: [stay, backwards] })).json()
  t.strictSame(
    errors.map((error) => error.pointer),
    ['#/stays/1/to'],
  )
})
