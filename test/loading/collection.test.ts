import t from 'tap'
import { output } from '../cli/project.js'
import { withoutCompiler } from '../cli/shop.js'
import { workbench } from '../cli/workbench.js'

const sources = {
  'src/library/item.ts': 'export class Item { isbn!: string }',
  'src/store/item.ts': 'export class Item { price!: number }',
  'src/models/robot.ts': `
    import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
    import { Model } from 'fastify-phalcon-openapi/model'
    const robots = sqliteTable('robots', { id: integer().primaryKey(), name: text().notNull(), secret: text() })
    export class Robot extends Model(robots, { hidden: ['secret'] }) {}`,
  'src/trees.ts': `
    type Deep<T> = { [Key in keyof T]: T[Key] } & { children: Deep<T>[] }
    export class OakController {
      listAction(): Deep<{ acorns: number }>[] { return [] }
    }
    export class ElmController {
      listAction(): Deep<{ seeds: string }>[] { return [] }
    }`,
  'src/anonymous.ts': `
    import { RoutePrefix } from 'fastify-phalcon-openapi'
    @RoutePrefix('/health')
    export default class { indexAction() { return { up: true } } }`,
  'src/api.ts': `
    import { Min } from 'fastify-phalcon-openapi'
    export namespace Api {
      export namespace V1 { export class Rating { @Min(3) stars!: number } }
      export class RatingController { createAction(body: V1.Rating) {} }
    }`,
  'src/audit.ts': `
    export class Audit {
      constructor(readonly sink: Map<string, () => void>) {}
      logAction(name: string): void
      logAction(name: string, done?: () => void) {}
    }`,
  'src/main.ts': `
    import { type Static, Type } from '@sinclair/typebox'
    import Fastify from 'fastify'
    import plugin, { ApiResponse, Min } from 'fastify-phalcon-openapi'
    import { Api } from './api.js'
    import Health from './anonymous.js'
    import type { Item } from './library/item.js'
    import { Item as Priced } from './store/item.js'
    import { ElmController, OakController } from './trees.js'

    export const Note = Type.Object({ text: Type.String({ maxLength: 9 }) })
    class Base { @Min(1) count!: number; describe() {} }
    class Vote extends Base {}
    class Poll extends Base {}
    class Receipt { total!: number; print() {} }
    class Search { term!: string; run() {} }
    class Indirect { depth!: number }

    abstract class Crud<T> { listAction(): T[] { return [] } }
    class Books extends Crud<Item> {
      @ApiResponse(202, [Receipt])
      createAction(body: Vote) {}
      pollAction(body: Poll) {}
      noteAction(body: Static<typeof Note>) {}
    }
    class RobotController { getAction(id: number) {} }

    const app = Fastify({ pluginTimeout: 0 })
    const dtos = [Vote, Poll]
    const controllers = [Books, RobotController, ElmController, OakController, Health, Api.RatingController]
    await app.register(plugin, { title: 'All', version: '1', controllers, dtos, models: new URL('./models', import.meta.url) })
    const route = async (url: string, Dto: new () => object) => app.post(url, { schema: { body: await app.schemaOf(Dto) } }, () => 1)
    app.post('/search', { schema: { body: await app.schemaOf(Search) } }, () => 1)
    await route('/indirect', Indirect)
    await route('/priced', Priced)
    await app.ready()
    console.log(JSON.stringify(app.openapi()))`,
}

const newApp = await workbench(t)
const app = await newApp(sources).compile()
const document = await output(app.start('dist/main.js'))

t.test('the app uses each way of naming a class, and two anonymous recursive types', async (t) => {
  const names = 'Indirect LibraryItem Poll Receipt Robot Search StoreItem Vote Recursive Recursive2'.split(
    ' ',
  )
  t.hasOwnProps(JSON.parse(document).components.schemas, names)
  t.match(document, '"stars":{"type":"number","minimum":3}', 'a class in a namespace')
})

t.test('build finds them all without running the app, and the document has the same bytes', async (t) => {
  t.match(
    await output(app.cli('build')),
    /^Wrote dist.phalcon-openapi\.manifest\.json: 6 controllers, 9 actions\n$/,
  )
  t.equal(await output(app.copy().remove('src').start(withoutCompiler, 'dist/main.js')), document)
})

t.test('so does build --module', async (t) => {
  const main = sources['src/main.ts'].replace(`version: '1',`, `version: '1', manifest,`)
  const bundled = newApp({ ...sources, 'src/main.ts': `import manifest from './manifest.js'\n${main}` })
  const { stderr } = await bundled.cli('build', '--module', 'src/manifest.ts')
  t.match(stderr, /src\/main\.ts:\d+ does not export Books, so a minified bundle cannot use it/)
  await bundled.compile()
  t.equal(await output(bundled.remove('src').start(withoutCompiler, 'dist/main.js')), document)
})
