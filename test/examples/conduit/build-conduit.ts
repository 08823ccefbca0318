import { newDatabaseFile } from '../start-example.js'

/** The example in this process, on a new SQLite file, even where the environment names a PostgreSQL server. */
export async function buildConduit() {
  const { POSTGRES_URL } = process.env
  delete process.env.POSTGRES_URL
  const example = await import('../../../examples/conduit/app.js').finally(() => {
    if (POSTGRES_URL) process.env.POSTGRES_URL = POSTGRES_URL
  })
  return example.default(newDatabaseFile())
}
