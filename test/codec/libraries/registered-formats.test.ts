import { FormatRegistry, type Static, Type } from '@sinclair/typebox'
import t from 'tap'
import One from 'typebox'
import { Format } from 'typebox/format'
import { bothWays } from '../../harness/both-ways.js'
import { errorsOf, send } from '../../harness/send.js'

const isUpper = (text: string) => text === text.toUpperCase()

export const Older = Type.Object({
  code: Type.Union([Type.String({ format: 'upper' }), Type.Null()]),
  count: Type.Optional(Type.Integer({ format: 'int32' })),
  colour: Type.Optional(Type.String({ format: 'colour' })),
})
export const Newer = One.Object({ code: One.String({ format: 'capitals' }) })
export class Note {
  text?: string
}

export class CodeController {
  olderAction(_body: Static<typeof Older>) {}
  newerAction(_body: One.Static<typeof Newer>) {}
}

t.test("a format in the registry of the app's TypeBox is checked, and any other is reported", (t) =>
  bothWays(
    t,
    { controllers: [CodeController], dtos: [Note], strict: true },
    async (t, app, warnings) => {
      const formats = { '/codes/older': 'upper', '/codes/newer': 'capitals', '/plain': 'upper' }
      for (const [url, format] of Object.entries(formats)) {
        t.strictSame(errorsOf(await send(app, `POST ${url}`, { code: 'A' })), [], url)
        t.strictSame(
          errorsOf(await send(app, `POST ${url}`, { code: 'a' })),
          [`code must be a valid ${format}`],
          url,
        )
      }
      t.equal(warnings.length, 1)
      t.match(warnings, [{ code: 'FST_PHALCON_UNKNOWN_FORMAT', text: /olderAction.*the format "colour"/ }])
    },
    {
      // Only now, after the plugin has read the schemas.
      async after(app) {
        const body = Type.Object({
          code: Older.properties.code,
          note: Type.Optional(await app.schemaOf(Note)),
        })
        app.post('/plain', { schema: { body } }, async () => '')
        FormatRegistry.Set('upper', isUpper)
        Format.Set('capitals', isUpper)
      },
    },
  ),
)
