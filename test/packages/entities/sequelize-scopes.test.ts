import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'

// A scope that is not read is reported for every model of its project, so this app is a project of its own.
const project = fileURLToPath(new URL('dist/sequelize-scopes', import.meta.url))
const source = `import { DataTypes, Model, Sequelize, type ModelStatic } from 'sequelize'
const sequelize = new Sequelize({ dialect: 'postgres', define: { defaultScope: { attributes: { exclude: ['pin'] } } } }) // unread
const columns = () => ({ pin: DataTypes.TEXT })
export class Card extends Model { declare id: number; declare pin: string }
const names = 'pin'.split(',')
Card.init(columns(), { sequelize, defaultScope: { attributes: { exclude: ['pin'] } } })
Card.init(columns(), { sequelize, defaultScope: { where: { id: 1 } } })
Card.init(columns(), { sequelize, defaultScope: { attributes: { include: ['pin'] } } })
Card.init(columns(), { sequelize, defaultScope: { attributes: ['id'] } }) // unread
Card.init(columns(), { sequelize, defaultScope: { attributes: { exclude: names } } }) // unread
Card.addScope('defaultScope', { attributes: { exclude: ['pin'] } }, { override: true }) // unread
export function register(model: ModelStatic<Model>) {
  model.init(columns(), { sequelize, defaultScope: { attributes: { exclude: ['pin'] } } }) // unread
}
export class CardController {
  getAction(id: number) { return Card.build({ id }) }
  listAction() { return [Card.build({ id: 1 })] }
}`

rmSync(project, { recursive: true, force: true })
mkdirSync(project, { recursive: true })
writeFileSync(path.join(project, 'app.ts'), source)
writeFileSync(
  path.join(project, 'tsconfig.json'),
  JSON.stringify({ extends: '../../tsconfig.json', include: ['app.ts'], exclude: [] }),
)
const { CardController } = await import(pathToFileURL(path.join(project, 'app.ts')).href)

t.test('each default scope that hides attributes is read or reported', (t) =>
  bothWays(t, { controllers: [CardController], strict: true }, (t, _app, warnings) => {
    const unreadLines = source
      .split('\n')
      .flatMap((line, index) => (line.endsWith('// unread') ? [index + 1] : []))
    t.strictSame(
      warnings.map(({ code, text }) => [code, Number(/app\.ts:(\d+)/.exec(text)?.[1])]),
      unreadLines.map((line) => ['FST_PHALCON_UNREAD_SCOPE', line]),
    )
  }),
)
