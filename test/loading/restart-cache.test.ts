import fs, {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { tmpdir } from 'node:os'
import path from 'node:path'
import t from 'tap'
import { RestartCache } from '../../lib/loading/restart-cache.js'
import { SourceReader } from '../../lib/loading/source-reader.js'
import { Compiler } from '../../lib/reflection/compiler.js'
import { type Files, Project } from '../cli/project.js'
import { classesReadBy } from './classes-read-by.js'

// These tests stand in for restarts with a new reader each. See restarts.test.ts.

const home = realpathSync(mkdtempSync(path.join(tmpdir(), 'phalcon-cache-')))
t.teardown(() => rmSync(home, { recursive: true }))
writeFileSync(path.join(home, 'package.json'), '{}')

const declares = (field: string): string => `export interface Part { ${field}: string }`
const dependency = (folder: string, field: string): Files => ({
  [`${folder}/package.json`]: { name: 'parts', version: '1.0.0', types: 'index.d.ts' },
  [`${folder}/index.d.ts`]: declares(field),
})
const options = { lib: ['es5'], types: [], module: 'preserve' }
const tsconfig = (more: object): Files => ({
  'app/tsconfig.json': { compilerOptions: { ...options, ...more }, include: ['src'] },
})

class Scene extends Project {
  readonly cacheFolder = this.path('app/node_modules/.cache/fastify-phalcon-openapi')

  constructor(specifier: string, files: Files) {
    super(mkdtempSync(path.join(home, 'project-')))
    mkdirSync(this.path('app/node_modules'), { recursive: true })
    const order = `import type { Part } from '${specifier}'\nexport class Order { part!: Part }\nexport class Note { part!: Part }`
    this.write({ ...tsconfig({}), 'app/src/order.ts': order, ...files })
  }

  link(target: string, name: string): void {
    rmSync(this.path(name), { force: true })
    symlinkSync(this.path(target), this.path(name), 'junction')
  }

  open(): SourceReader {
    const root = this.path('app')
    const tsconfig = path.join(root, 'tsconfig.json')
    return new SourceReader(root, tsconfig, { cache: RestartCache.open(root, tsconfig) })
  }

  reflect(reader: SourceReader, name: string): Promise<unknown> {
    return reader.reflect([{ name, key: name, file: this.path('app/src/order.ts'), line: () => 0 }], 'dto')
  }

  /** The manifest, as text. */
  async start(name = 'Order'): Promise<{ isHit: boolean; types: string }> {
    const reader = this.open()
    const read = await classesReadBy(() => this.reflect(reader, name).finally(() => reader.stop()))
    return { isHit: read.length === 0, types: JSON.stringify(reader.manifest) }
  }
}

const local = { 'app/src/part.ts': declares('older') }
const installed = dependency('app/node_modules/parts', 'older')
const exported = (exports: object): Files => ({
  'app/node_modules/parts/package.json': { name: 'parts', exports },
})

function keepingTimes(scene: Scene, file: string): void {
  const { atime, mtime } = statSync(scene.path(file))
  scene.write({ [file]: declares('newer') })
  utimesSync(scene.path(file), atime, mtime)
}

type Change = Files | ((scene: Scene) => void)
const changes: [
  name: string,
  specifier: string,
  before: Files,
  change: Change,
  setUp?: (scene: Scene) => void,
][] = [
  [
    'a file with only types, of the same size and time',
    './part',
    local,
    (scene) => keepingTimes(scene, 'app/src/part.ts'),
  ],
  [
    'a file outside the project',
    '../../part',
    { 'part.ts': declares('older') },
    { 'part.ts': declares('newer') },
  ],
  [
    'a file that comes before a folder',
    '../../part',
    { 'part/index.ts': declares('older') },
    { 'part.ts': declares('newer') },
  ],
  ['a file that was missing', '../../far/away/part', {}, { 'far/away/part.ts': declares('newer') }],
  [
    'a file that is gone',
    '../../part',
    { 'part.ts': declares('older'), 'part.d.ts': declares('newer') },
    (scene) => rmSync(scene.path('part.ts')),
  ],
  [
    'a new file that nothing imports',
    './part',
    local,
    {
      'app/src/new/more.d.ts': `import '../part'\ndeclare module '../part' { interface Part { newer: string } }`,
    },
  ],
  [
    'the tsconfig',
    'part',
    { ...tsconfig({ paths: { part: ['../a.ts'] } }), 'a.ts': declares('older'), 'b.ts': declares('newer') },
    tsconfig({ paths: { part: ['../b.ts'] } }),
  ],
  [
    'a tsconfig that it extends',
    'part',
    {
      'app/tsconfig.json': { extends: '../base.json', compilerOptions: options },
      'base.json': { compilerOptions: { paths: { part: ['./a.ts'] } } },
      'a.ts': declares('older'),
      'b.ts': declares('newer'),
    },
    { 'base.json': { compilerOptions: { paths: { part: ['./b.ts'] } } } },
  ],
  [
    'an earlier choice of `paths`',
    'part',
    { ...tsconfig({ paths: { part: ['../first/a.ts', '../b.ts'] } }), 'b.ts': declares('older') },
    { 'first/a.ts': declares('newer') },
  ],
  [
    'a dependency that is patched, with the same version, size and time',
    'parts',
    installed,
    (scene) => keepingTimes(scene, 'app/node_modules/parts/index.d.ts'),
  ],
  [
    'a nearer copy of a dependency',
    'parts',
    dependency('node_modules/parts', 'older'),
    dependency('app/node_modules/parts', 'newer'),
  ],
  ['a dependency that was missing', 'parts', {}, dependency('node_modules/parts', 'newer')],
  [
    "a dependency's exports",
    'parts',
    { ...installed, 'app/node_modules/parts/next.d.ts': declares('newer') },
    exported({ types: './next.d.ts' }),
  ],
  [
    'a dependency that is built later',
    'parts',
    { ...installed, ...exported({ types: './dist/types/index.d.ts', default: './index.js' }) },
    { 'app/node_modules/parts/dist/types/index.d.ts': declares('newer') },
  ],
  [
    'a later build behind a wildcard',
    'parts/deep/part',
    { ...installed, 'app/node_modules/parts/dist/other.d.ts': '', ...exported({ './*': './dist/*.d.ts' }) },
    { 'app/node_modules/parts/dist/deep/part.d.ts': declares('newer') },
  ],
  [
    'declarations that appear beside exported JavaScript',
    'parts',
    {
      ...installed,
      'app/node_modules/parts/dist/lib/index.js': '',
      ...exported({ default: './dist/lib/index.js' }),
    },
    { 'app/node_modules/parts/dist/lib/index.d.ts': declares('newer') },
  ],
  [
    "a new file behind the app's own `imports`",
    '#deep/part.ts',
    { 'app/package.json': { imports: { '#*': './generated/*' } }, 'app/generated/deep/notes.txt': '' },
    { 'app/generated/deep/part.ts': declares('newer') },
  ],
  [
    'a new package of types',
    'parts',
    { 'node_modules/@types/other/index.d.ts': '' },
    dependency('node_modules/@types/parts', 'newer'),
  ],
  ['a dependency of one file', 'parts', {}, { 'app/node_modules/parts.d.ts': declares('newer') }],
  [
    'a package.json that appears in an imported folder',
    '../../part',
    { 'part/index.ts': declares('older'), 'part/next.ts': declares('newer') },
    { 'part/package.json': { types: 'next.ts' } },
  ],
  [
    'a referenced file that was missing',
    './part',
    {
      'app/src/part.ts': `/// <reference path="../../far/all.d.ts" />\nexport interface Part extends All {}`,
    },
    { 'far/all.d.ts': 'interface All { newer: string }' },
  ],
  [
    'a listed file that was missing',
    './part',
    {
      'app/tsconfig.json': { compilerOptions: options, files: ['../far/all.d.ts'] },
      'app/src/part.ts': 'export interface Part extends All {}',
    },
    { 'far/all.d.ts': 'interface All { newer: string }' },
  ],
  [
    'a referenced project that was missing',
    'part',
    {
      'app/tsconfig.json': { files: [], references: [{ path: '../far' }], compilerOptions: options },
      'a.ts': declares('newer'),
    },
    {
      'far/tsconfig.json': {
        compilerOptions: { ...options, paths: { part: ['../a.ts'] } },
        include: ['../app/src'],
      },
    },
  ],
  [
    'a file in another of the `rootDirs`',
    './part',
    tsconfig({ rootDirs: ['src', '../generated'] }),
    { 'generated/part.ts': declares('newer') },
  ],
  [
    "a package manager's link, while the earlier version stays",
    'parts',
    { ...dependency('store/1', 'older'), ...dependency('store/2', 'newer') },
    (scene) => scene.link('store/2', 'app/node_modules/parts'),
    (scene) => scene.link('store/1', 'app/node_modules/parts'),
  ],
]

for (const [name, specifier, before, change, setUp] of changes) {
  t.test(`it sees ${name}`, async (t) => {
    const scene = new Scene(specifier, before)
    setUp?.(scene)
    const first = await scene.start()
    t.notMatch(first.types, '"newer"')
    t.strictSame(await scene.start(), { ...first, isHit: true }, 'unchanged, it is a hit')
    if (typeof change === 'function') change(scene)
    else scene.write(change)
    t.match(await scene.start(), { isHit: false, types: '"newer"' })
  })
}

t.test('a file that is only touched, a log and a database leave it valid', async (t) => {
  const scene = new Scene('./part', local)
  await scene.start()
  scene.write({ ...local, 'app/src/app.log': '', 'app/shop.db': '' })
  t.ok((await scene.start()).isHit)
})

t.test('what was read from two states of a file is not kept', async (t) => {
  const scene = new Scene('./part', local)
  await scene.start()
  const reader = scene.open()
  scene.write({ 'app/src/part.ts': `export type Part = { newer: string }` })
  await scene.reflect(reader, 'Note')
  reader.stop()
  scene.write(local)
  t.notMatch((await scene.start()).types, '"newer"')
})

t.test('an edit that is undone while the checker reads leaves nothing behind', async (t) => {
  const scene = new Scene('./part', local)
  const { expect, close } = Compiler.prototype
  // Between the look at the files and the loading of the program.
  const edit = t.capture(Compiler.prototype, 'expect', function (this: Compiler, files, searches) {
    scene.write({ 'app/src/part.ts': declares('newer') })
    expect.call(this, files, searches)
  })
  const undo = t.capture(Compiler.prototype, 'close', function (this: Compiler) {
    scene.write(local)
    close.call(this)
  })
  t.match((await scene.start()).types, '"newer"')
  edit.restore()
  undo.restore()
  t.match(await scene.start(), { isHit: false, types: '"older"' })
})

t.test("an edit within one tick of the file system's clock is seen", async (t) => {
  const { statSync } = fs
  const now = Date.now()
  const frozen = t.capture(fs, 'statSync', ((file: string, options: object) => {
    const stats = statSync(file, options)
    return stats && Object.assign(stats, { mtimeMs: now, ctimeMs: now })
  }) as never)
  const clock = t.capture(Date, 'now', () => now + 1)
  syncBuiltinESMExports()
  try {
    const scene = new Scene('./part', local)
    await scene.start()
    scene.write({ 'app/src/part.ts': declares('newer') })
    t.match(await scene.start(), { isHit: false, types: '"newer"' })
  } finally {
    frozen.restore()
    clock.restore()
    syncBuiltinESMExports()
  }
})

t.test('processes that read other classes at the same time add to one entry', async (t) => {
  const scene = new Scene('./part', local)
  const [first, second] = [scene.open(), scene.open()]
  await scene.reflect(first, 'Order')
  await scene.reflect(second, 'Note')
  first.stop()
  second.stop()
  t.ok((await scene.start('Order')).isHit)
  t.ok((await scene.start('Note')).isHit)
  t.equal(readdirSync(scene.cacheFolder).length, 1)
})

t.test('an edit makes only its dependants dirty', async (t) => {
  const user = (name: string, part: string): string =>
    `import type { Part } from './${part}'\nimport type { Shared } from './shared'\nexport class ${name} { part!: Part; shared!: Shared }`
  const scene = new Scene('./part', {
    ...local,
    'app/src/shared.ts': 'export interface Shared { id: string }',
    'app/src/other-part.ts': declares('other'),
    'app/src/A.ts': user('A', 'part'),
    'app/src/B.ts': user('B', 'other-part'),
    'app/src/C.ts': user('C', 'part'),
    'app/src/unrelated.test.ts': 'export {}',
  })
  const classes = ['A', 'B', 'C'].map((name) => ({
    name,
    key: name,
    file: scene.path(`app/src/${name}.ts`),
    line: () => 0,
  }))
  const readAfter = (files: Files): Promise<string[]> => {
    const reader = scene.write(files).open()
    return classesReadBy(() => reader.reflect(classes, 'dto').finally(() => reader.stop()))
  }
  t.strictSame(await readAfter({}), ['A', 'B', 'C'])
  t.strictSame(
    await readAfter({ 'app/src/unrelated.test.ts': 'export const a = 1', 'app/src/new.ts': 'export {}' }),
    [],
  )
  t.strictSame(await readAfter({ 'app/src/other-part.ts': declares('newer') }), ['B'])
  t.strictSame(await readAfter({ 'app/src/part.ts': declares('newer') }), ['A', 'C'])
  const withoutShared = user('A', 'part').replace('; shared!: Shared', '')
  t.strictSame(
    await readAfter({ 'app/src/A.ts': withoutShared }),
    ['A', 'B'],
    'the next class reads what they shared',
  )
  t.strictSame(await readAfter({ 'app/src/global.d.ts': 'interface Any {}' }), ['A', 'B', 'C'])
})

t.test('a damaged entry is a miss, and is replaced', async (t) => {
  const scene = new Scene('./part', local)
  const { types } = await scene.start()
  const file = path.join(scene.cacheFolder, readdirSync(scene.cacheFolder)[0]!)
  const text = readFileSync(file, 'utf8')
  for (const damaged of ['', '{}', '\0\n', text.slice(0, -40), text.replace('"older"', '"other"')]) {
    writeFileSync(file, damaged)
    t.strictSame(await scene.start(), { isHit: false, types })
  }
  t.ok((await scene.start()).isHit)
})

t.test('a cache that cannot be written is a miss, and leaves no draft', async (t) => {
  const scene = new Scene('./part', local)
  const { types } = await scene.start()
  const [name] = readdirSync(scene.cacheFolder)
  rmSync(path.join(scene.cacheFolder, name!))
  mkdirSync(path.join(scene.cacheFolder, name!))
  t.strictSame(await scene.start(), { isHit: false, types })
  t.strictSame(readdirSync(scene.cacheFolder), [name])

  rmSync(scene.path('app/node_modules/.cache'), { recursive: true })
  scene.write({ 'app/node_modules/.cache': 'a file' })
  t.strictSame(await scene.start(), { isHit: false, types })
})

t.test('a writer that ends last with an older reading does not win', async (t) => {
  const scene = new Scene('./part', local)
  const reader = scene.open()
  await scene.reflect(reader, 'Order')
  scene.write({ 'app/src/part.ts': declares('newer') })
  await scene.start()
  reader.stop()
  t.match(await scene.start(), { isHit: true, types: '"newer"' })
})

t.test('old entries make room', async (t) => {
  const scene = new Scene('./part', local)
  mkdirSync(scene.cacheFolder, { recursive: true })
  for (let index = 0; index < 70; index++) {
    writeFileSync(path.join(scene.cacheFolder, `old-${index}`), '')
    utimesSync(path.join(scene.cacheFolder, `old-${index}`), 1, 1)
  }
  await scene.start()
  t.equal(readdirSync(scene.cacheFolder).length, 64)
  t.ok((await scene.start()).isHit)
})
