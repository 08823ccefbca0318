import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import t, { type Test } from 'tap'
import { bodySchemaOf, type Json, resolveRef } from '../harness/document.js'
import { startApp } from '../harness/start-app.js'
import { crossExamine } from './assert-truthful.js'
import { anyText, misspell } from './generate-text.js'
import { Random } from './random.js'
import { docblockCount, seed } from './settings.js'
import { writeDocblock } from './write-docblock.js'

const random = new Random(seed)

/** For each type, the keywords that fit it and some good values. Any choice of them leaves values that pass. */
const keywords: Record<string, Record<string, unknown[]>> = {
  string: {
    minLength: [0, 1, 2],
    maxLength: [3, 10],
    pattern: ['^[a-c]+$', '^\\d{3}$', '^a@b ?$', '^a*b\\/$'],
  },
  number: {
    minimum: [-5, 0, 0.5],
    maximum: [7, 1e3],
    exclusiveMinimum: [-1],
    exclusiveMaximum: [9.5],
    multipleOf: [0.5, 2],
  },
  'boolean[]': { minItems: [0, 1], maxItems: [2, 4], uniqueItems: [true] },
}

function chooseField() {
  const type = random.pick(Object.keys(keywords))
  const chosen = Object.entries(keywords[type]!).filter(() => random.chance(0.6))
  return { type, rules: chosen.map(([keyword, values]) => [keyword, random.pick(values)] as const) }
}

/** Writes a module into a project of its own, and loads it. */
async function load(t: Test, source: string[]): Promise<Json> {
  const folder = t.testdir({
    'tsconfig.json': '{ "compilerOptions": { "strict": true, "target": "es2022" } }',
  })
  writeFileSync(join(folder, 'fuzzed.ts'), source.join('\n'))
  return import(pathToFileURL(join(folder, 'fuzzed.ts')).href)
}

t.test(`good tags are published and enforced, whatever their layout (seed ${seed})`, async (t) => {
  const fields = Array.from({ length: docblockCount }, () => {
    const { type, rules } = chooseField()
    const tags = rules.map(([keyword, value]) => `@${keyword}${random.pick([' ', '  ', '\t'])}${value}`)
    return { type, rules, ...writeDocblock(random, tags) }
  })
  const { FuzzController } = await load(t, [
    ...fields.map(({ source, type }, index) => `interface Dto${index} {\n${source}\nvalue: ${type}\n}`),
    'export class FuzzController {',
    ...fields.map((_, index) => `n${index}Action(body: Dto${index}) { return body }`),
    '}',
  ])
  const app = await startApp(t, { controllers: [FuzzController] })
  const document: Json = app.openapi()
  const routes = Object.keys(document.paths).map((path) => `POST ${path}`)

  const published = routes.map((route, index) => {
    const {
      type: _type,
      items: _items,
      ...rest
    } = resolveRef(document, bodySchemaOf(document, route)).properties.value
    return { source: fields[index]!.source, ...rest }
  })
  const written = fields.map(({ source, rules, description }) => ({
    source,
    ...Object.fromEntries(rules),
    ...(description && { description }),
  }))
  t.strictSame(published, written)
  t.strictSame((await crossExamine(app, document, docblockCount * 5)).lies, {})
})

t.test(`a mangled tag gives a valid document, or an error that names its place (seed ${seed})`, async (t) => {
  const names = [
    ...Object.values(keywords).flatMap(Object.keys),
    'format',
    'enum',
    'example',
    'default',
    'MINLENGTH',
  ]
  const values = [
    '',
    '-1',
    '1.5',
    '1e999',
    'NaN',
    '0x10',
    'null',
    'true',
    '"3"',
    '[]',
    '[1, "a"]',
    '[[]]',
    '[{}]',
    '{}',
    '(',
    '[a-',
    '\\',
    'email',
    'constructor',
    '__proto__',
    '3 at most',
    '9007199254740993',
  ]
  const fields = Array.from({ length: docblockCount }, () => {
    const value = random.chance(0.8) ? random.pick(values) : anyText(random)
    const tag = `@${random.pick(names)} ${value}`
    return { type: chooseField().type, tag: random.chance(0.2) ? misspell(random, tag) : tag }
  })
  const module = await load(
    t,
    fields.map(({ type, tag }, index) => `export class Dto${index} {\n/** ${tag} */\nvalue!: ${type}\n}`),
  )

  const unexplained: string[] = []
  const refused: string[] = []
  const app = await startApp(
    t,
    {},
    {
      async after(app) {
        for (const [index, { type, tag }] of fields.entries()) {
          try {
            const body = await app.schemaOf(module[`Dto${index}`])
            app.post(
              `/${index}`,
              { schema: { body, response: { 200: body } } },
              async (request) => request.body,
            )
          } catch (error: any) {
            const isPlaced =
              /fuzzed\.ts:\d+/.test(error.message) && error.message.includes(`Dto${index}.value`)
            const isExplained = error.code === 'FST_PHALCON_INVALID_RULE' && isPlaced
            ;(isExplained ? refused : unexplained).push(`${JSON.stringify(tag)} on ${type}: ${error.message}`)
          }
        }
      },
    },
  )
  t.strictSame(unexplained, [])
  t.ok(
    refused.length > 0 && refused.length < fields.length,
    `${refused.length} of ${fields.length} are refused`,
  )
  t.strictSame((await crossExamine(app, app.openapi(), docblockCount * 2)).lies, {})
})
