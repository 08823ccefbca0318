import { Message, Model } from 'fastify-phalcon-openapi/model'
import { InclusionIn, StringLength, Validation } from 'fastify-phalcon-openapi/validation'
import type { Test } from 'tap'
import { refused, type Context } from './context.js'

export function validation(t: Test, { Robot, tables: { robots }, addRobots, robotNames }: Context): void {
  const validatedBy = (rules: Validation) =>
    class extends Model(robots) {
      override validation() {
        return this.validate(rules)
      }
    }

  t.test("a built-in validator's message has its name as type, and nothing is written", async (t) => {
    const Typed = validatedBy(
      new Validation().add('type', new InclusionIn({ domain: ['Mechanical', 'Virtual'] })),
    )
    const robot = new Typed().assign({ name: 'Astro', type: 'Old' })
    const message = 'type must be one of: Mechanical, Virtual'
    await refused(t, robot, robot.save(), ['InclusionIn', 'type', message])
    t.equal(await Robot.count(), 0)
    t.equal(await robot.assign({ type: 'Virtual' }).save(), true)
    t.equal(robot.getMessages().length, 0)
    await refused(t, robot, robot.assign({ type: 'Old' }).save(), ['InclusionIn', 'type', message])
    t.equal((await robot.refresh()).type, 'Virtual')
    t.equal(await new Typed().assign({ name: 'Eve' }).save(), true, "validators see a column's default")
  })

  t.test('two emoji are two characters to a validator', async (t) => {
    const Short = validatedBy(new Validation().add('name', new StringLength({ max: 2 })))
    t.equal(await new Short().assign({ name: '😀😀' }).save(), true)
    t.equal(await new Short().assign({ name: '😀😀😀' }).save(), false)
  })

  t.test('a validator that gives no type gets InvalidValue', async (t) => {
    const robot = new (validatedBy(new Validation().add('name', { validate: () => false })))()
    await refused(t, robot, robot.assign({ name: 'Astro' }).save(), [
      'InvalidValue',
      'name',
      'name is not valid',
    ])
  })

  t.test('filters change what is stored', async (t) => {
    const Trimmed = validatedBy(new Validation().setFilters('name', 'trim'))
    await new Trimmed().assign({ name: ' Astro ' }).saveOrFail()
    t.strictSame(await robotNames(), ['Astro'])
  })

  t.test('validation() may append messages itself, or just return false', async (t) => {
    class Picky extends Model(robots) {
      override validation() {
        if (this.type === 'Old') this.appendMessage(new Message('No old robots', 'type', 'TooOld'))
        return this.name !== 'Bender'
      }
    }
    const [old, rude] = [
      new Picky().assign({ name: 'Astro', type: 'Old' }),
      new Picky().assign({ name: 'Bender' }),
    ]
    await refused(t, old, old.save(), ['TooOld', 'type', 'No old robots'])
    await refused(t, rude, rude.save(), ['InvalidValue', '', 'The record is not valid'])
  })

  t.test('a forgotten return or validate() never passes for success', async (t) => {
    const rules = new Validation().add('name', { validate: async () => false })
    class Unreturned extends Model(robots) {
      override validation() {
        void this.validate(rules)
      }
    }
    class Unrun extends Model(robots) {
      override validation() {
        return rules as never
      }
    }
    t.equal(await new Unreturned().assign({ name: 'Astro' }).save(), false)
    await t.rejects(new Unrun().assign({ name: 'Astro' }).save(), /validation\(\) must return true, false or/)
    t.equal(await Robot.count(), 0)
  })

  t.test('null in a NOT NULL column is PresenceOf, even if it has a default', async (t) => {
    const fresh = new Robot().assign({ type: null as never })
    await refused(
      t,
      fresh,
      fresh.save(),
      ['PresenceOf', 'name', 'name is required'],
      ['PresenceOf', 'type', 'type is required'],
    )
    const [stored] = await addRobots('')
    await refused(t, stored!, stored!.assign({ name: null as never }).save(), [
      'PresenceOf',
      'name',
      'name is required',
    ])
  })

  t.test('getMessages can be overridden, and saveOrFail uses it', async (t) => {
    class Polite extends Model(robots) {
      override getMessages() {
        const missing = [...super.getMessages()].filter((each) => each.getType() === 'PresenceOf')
        return missing.map((each) => `Please give a ${each.getField()}`)
      }
    }
    const robot = new Polite()
    await t.rejects(robot.saveOrFail(), { message: /^Validation failed: Please give a name$/ })
    t.strictSame(robot.getMessages(), ['Please give a name'])
    await t.rejects(robot.assign({ name: 'Astro', year: 0.5 }).saveOrFail(), /year must be of type integer/)
  })

  t.test('setDefaultMessages translates the messages of models', async (t) => {
    const wording = { required: ':field fehlt', updateMissing: 'Gibt es nicht' }
    const previous = Validation.setDefaultMessages(wording)
    t.teardown(() => void Validation.setDefaultMessages(previous))
    const robot = new Robot()
    await refused(t, robot, robot.create(), ['PresenceOf', 'name', 'name fehlt'])
    await refused(t, robot, robot.update(), ['InvalidUpdateAttempt', '', 'Gibt es nicht'])
  })
}
