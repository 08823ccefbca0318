import { Message, Model } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import { refused, type Context } from './context.js'

const CHECKS = ['beforeValidation', 'validation', 'afterValidation', 'beforeSave']
const ORDER = {
  create: { before: [...CHECKS, 'beforeCreate'], after: ['afterCreate', 'afterSave'], failed: 'notSaved' },
  update: { before: [...CHECKS, 'beforeUpdate'], after: ['afterUpdate', 'afterSave'], failed: 'notSaved' },
  delete: { before: ['beforeDelete'], after: ['afterDelete'], failed: 'notDeleted' },
}
const EVENTS = ['onValidationFails', ...Object.values(ORDER).flatMap((each) => Object.values(each).flat())]

export function events(t: Test, { Robot, tables: { robots }, addRobots, robotNames }: Context): void {
  /** A record, named Atom but not yet saved so, that logs its events and gives false from one. */
  async function watched(operation: string, cancelling?: string) {
    const [astro] = await addRobots('Astro')
    const robot = (operation === 'create' ? new Robot() : astro!).assign({ name: 'Atom' })
    const log: string[] = []
    for (const event of EVENTS) {
      Reflect.set(robot, event, async () => log.push(event) > 0 && event !== cancelling)
    }
    return { robot, log }
  }

  for (const operation of ['create', 'update', 'delete'] as const) {
    const { before, after, failed } = ORDER[operation]

    t.test(
      `${operation} fires its events in order, and false from an after event changes nothing`,
      async (t) => {
        const { robot, log } = await watched(operation, after[0])
        t.equal(await robot[operation](), true)
        t.strictSame(log, [...before, ...after])
      },
    )

    for (const [index, event] of before.entries()) {
      t.test(`false from ${event} cancels ${operation}`, async (t) => {
        const { robot, log } = await watched(operation, event)
        t.equal(await robot[operation](), false)
        t.strictSame(log, [...before.slice(0, index + 1), 'onValidationFails', failed])
        t.equal(robot.getMessages().length, 1)
        t.strictSame(await robotNames(), ['Astro'])
      })
    }
  }

  t.test('a refusal by the database fires the failure events', async (t) => {
    const { robot, log } = await watched('create')
    t.equal(await robot.assign({ name: 'Astro' }).save(), false)
    t.strictSame(log, [...ORDER.create.before, 'onValidationFails', 'notSaved'])
  })

  t.test('before events may fill columns, and after events may save again', async (t) => {
    class Numbered extends Model(robots) {
      override beforeValidation() {
        this.name ??= 'Unnamed'
      }
      override beforeCreate() {
        this.year = 2030
      }
      override async afterCreate() {
        await this.assign({ name: `Unit ${this.id}` }).saveOrFail()
      }
    }
    const { id } = await new Numbered().saveOrFail()
    t.match(await Robot.findFirst(id), { name: `Unit ${id}`, year: 2030 })
  })

  t.test('an event may give its own reason, or throw', async (t) => {
    class Guarded extends Model(robots) {
      override beforeDelete() {
        this.appendMessage(new Message('Still on duty', 'type', 'Busy'))
        return false
      }
      override beforeUpdate() {
        if (this.year) throw new Error('No time travel')
        return false
      }
    }
    const robot = await new Guarded().assign({ name: 'Astro' }).saveOrFail()
    await refused(t, robot, robot.delete(), ['Busy', 'type', 'Still on duty'])
    await t.rejects(robot.assign({ year: 2000 }).save(), /No time travel/)
    await refused(t, robot, robot.assign({ year: null }).save(), [
      'Cancelled',
      '',
      'The operation was cancelled',
    ])
  })
}
