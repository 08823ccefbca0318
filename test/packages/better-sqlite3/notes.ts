import { setImmediate } from 'node:timers/promises'
import { Readable } from 'node:stream'
import BetterSqlite from 'better-sqlite3'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { ApiController, ApiSecurity, type Body } from 'fastify-phalcon-openapi'
import { Model, transaction } from 'fastify-phalcon-openapi/model'
import { drizzle } from './drizzle.js'

export const notes = sqliteTable('notes', { id: integer().primaryKey(), text: text().notNull() })

/** A database whose first note is its name. */
export function openNamed(name: string) {
  const db = drizzle(
    new BetterSqlite(':memory:').exec('create table notes (id integer primary key, text text)'),
  )
  db.insert(notes).values({ text: name }).run()
  return db
}

/** The name of the database that the calling code is on, after other requests have had a turn. */
export async function whereAmI(): Promise<string> {
  await setImmediate()
  return (await Note.findFirst(1))!.text
}

export class Note extends Model(notes) {
  async beforeSave() {
    this.text += ` saved in ${await whereAmI()}`
  }
}

export interface Attachment {
  file: File
}

export const calls = { getPlace: 0 }

export class NoteController extends ApiController {
  async getPlaceAction() {
    calls.getPlace++
    return { places: [await whereAmI()] }
  }

  @ApiSecurity('key')
  async getPrivateAction() {
    return { places: [await whereAmI()] }
  }

  async createAction(body: Note) {
    const { text } = await transaction(() => body.saveOrFail())
    return { places: [text.split(' ').at(-1)!, await whereAmI()] }
  }

  async attachAction(body: Attachment) {
    await body.file.arrayBuffer()
    return { places: [await whereAmI()] }
  }

  async importAction(video: Body<Readable, 'video/mp4'>) {
    const places: Promise<string>[] = []
    await new Promise((resolve) => video.on('data', () => places.push(whereAmI())).on('end', resolve))
    return { places: await Promise.all(places) }
  }

  async *getFeedAction() {
    for (let count = 0; count < 3; count++) yield { places: [await whereAmI()] }
  }

  getExportAction() {
    let count = 0
    // Large enough that the socket's 'drain' asks for the later lines.
    const line = async () =>
      JSON.stringify({ places: [await whereAmI()], filler: 'x'.repeat(300_000) }) + '\n'
    return new Readable({
      read() {
        if (count++ === 4) this.push(null)
        else
          line().then(
            (text) => this.push(text),
            (error) => this.destroy(error),
          )
      },
    })
  }
}
