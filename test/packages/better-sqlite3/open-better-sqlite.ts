import { randomUUID } from 'node:crypto'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import BetterSqlite from 'better-sqlite3'
import { samples } from '../../model/databases/sqlite-samples.js'
import { SCHEMA, tables } from '../../model/databases/sqlite.js'
import type { TestDatabase } from '../../model/databases/test-database.js'
import { drizzle } from './drizzle.js'

export async function openBetterSqlite(): Promise<TestDatabase> {
  const folder = await mkdtemp(join(tmpdir(), 'models-'))
  const open = (file: string) => new BetterSqlite(file).exec('pragma synchronous = off')
  const client = open(':memory:').exec(SCHEMA.join(';'))
  return {
    driver: 'better-sqlite3',
    dialect: 'SQLite',
    another: openBetterSqlite,
    db: drizzle(client),
    tables,
    samples,
    parallel: false,
    run: async (statement) => client.exec(statement),
    async fragile() {
      const file = join(folder, randomUUID())
      const [lost, kept] = [open(file).exec(SCHEMA.join(';')), open(file)]
      return {
        db: drizzle(lost),
        witness: drizzle(kept),
        lose: () => lost.close(),
        close: async () => void kept.close(),
      }
    },
    async close() {
      client.close()
      await rm(folder, { recursive: true })
    },
  }
}
