import type { Message } from 'fastify-phalcon-openapi/model'
import { Model } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import type { TestDatabase } from '../databases/test-database.js'

export type Context = ReturnType<typeof createContext>

export function createContext(database: TestDatabase) {
  const { owners, robots, parts } = database.tables
  class Owner extends Model(owners, { hidden: ['passwordHash'] }) {}
  class Robot extends Model(robots) {}
  class Part extends Model(parts) {}

  return {
    ...database,
    Owner,
    Robot,
    Part,
    async addRobots(...names: string[]) {
      const added = []
      for (const name of names) added.push(await new Robot().assign({ name }).saveOrFail())
      return added
    },
    robotNames: async () => names(await Robot.find()),
  }
}

export const names = (robots: { name: string }[]): string[] => robots.map(({ name }) => name)

export function findings(record: { getMessages(): Iterable<Message> }): string[][] {
  return [...record.getMessages()].map((each) => [each.getType(), each.getField(), each.getMessage()])
}

/** Asserts that a write gave false, with exactly these messages. */
export async function refused(
  t: Test,
  record: { getMessages(): Iterable<Message> },
  write: Promise<boolean>,
  ...expected: [type: string, field: string, text: string][]
): Promise<void> {
  t.strictSame({ written: await write, messages: findings(record) }, { written: false, messages: expected })
}

/** The returned function resolves once it has been called `count` times. */
export function barrier(count: number): () => Promise<void> {
  let open: () => void
  const opened = new Promise<void>((resolve) => (open = resolve))
  return () => {
    if (--count === 0) open()
    return opened
  }
}
