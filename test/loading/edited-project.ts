import { mkdirSync, readlinkSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { Project } from '../cli/project.js'
import type { Random } from '../truth/random.js'

const count = 5
const indexes = Array.from({ length: count }, (_, index) => index)
const scalars = ['string', 'number', 'boolean', `'a' | 'b'`, 'string | null', 'string[]']
const statuses = [400, 402, 404, 409, 410, 423]

/** A project of controllers, DTOs, services and packages, to which edits of every kind can be made at random. */
export class EditedProject extends Project {
  readonly tsconfig = this.path('tsconfig.json')
  /** In the order in which the app lists them. */
  controllers = [...indexes]
  /** What is on the disk, with `{dto1}` and the like in place of the names that can change. */
  readonly #templates = new Map<string, string>()
  readonly #written = new Map<string, string>()
  readonly #names = new Map(indexes.map((index) => [`dto${index}`, `dto-${index}`]))
  #history: [file: string, template: string | undefined][] = []
  #version = 0

  readonly edits: Record<string, () => void> = {
    'a DTO': () => this.#dto(this.#any()),
    'a base type': () => this.#set('src/base.ts', this.#base()),
    "a service's throw": () => this.#service(this.#any()),
    'a subclass': () => this.#subclass(),
    'a barrel': () => this.#barrel(),
    'a controller': () => this.#controller(this.#any()),
    'the order of the controllers': () => this.controllers.push(...this.controllers.splice(this.#any(), 1)),
    'an error that only a tag names': () => this.#taggedError(),
    'an augmentation': () => this.#augmentation(),
    'a mark of a secret': () => this.#secret(),
    'an unrelated file': () => this.#unrelated(),
    'a rename': () =>
      this.#names.set(`dto${this.#any()}`, `${this.random.pick(['a', 'dto', 'z'])}-${++this.#version}`),
    'a file that comes before a folder': () =>
      this.#set('src/shadowed.ts', `export type Shadowed = ${this.#scalar()}`),
    'a deletion': () => this.#set(this.random.pick(this.#deletable()), undefined),
    'an undo': () => this.#undo(),
    'the tsconfig': () => this.#tsconfig(),
    'a package': () => this.#package(),
    'a linked workspace': () =>
      this.#set('workspace/index.ts', `export interface Linked { ${this.#field('linked')} }`),
  }

  constructor(
    folder: string,
    readonly random: Random,
  ) {
    super(folder)
    this.#set('package.json', '{ "name": "edited" }')
    this.#set('src/base.ts', this.#base())
    this.#set('src/shadowed/index.ts', `export type Shadowed = 'in the folder'`)
    // Without any test left, a deleted one could not be told from a deployment that leaves tests out.
    this.#set('src/kept.test.ts', 'export {}')
    this.#set('src/ambient.d.ts', 'interface Ambient { always: string }')
    this.#set('generated/one.ts', 'export interface Generated { one: string; drop: 1 }')
    this.#set('generated/two.ts', 'export interface Generated { two: number; drop: 2 }')
    this.#set('workspace/package.json', '{ "name": "linked", "types": "index.ts" }')
    this.#set('workspace/index.ts', 'export interface Linked { linked: string }')
    this.#set('node_modules/plugin/package.json', '{ "name": "plugin", "version": "1.0.0" }')
    this.#set('node_modules/plugin/index.d.ts', `export * from './inner'`)
    this.#set(
      'node_modules/plugin/inner.d.ts',
      `export {}\ndeclare global { interface Ambient { plugged: true } }`,
    )
    this.#set('node_modules/@types/extra/index.d.ts', 'interface Ambient { automatic: true }')
    for (const index of indexes) {
      this.#dto(index)
      this.#service(index)
      this.#controller(index)
    }
    this.#barrel()
    this.#subclass()
    this.#tsconfig()
    this.#upgrade()
    this.#link('workspace', 'node_modules/linked')
    this.#flush()
    this.#history = []
  }

  /** Makes one edit, and gives its kind. */
  edit(): string {
    const kind = this.random.pick(Object.keys(this.edits))
    this.edits[kind]!()
    this.#flush()
    return kind
  }

  #any(): number {
    return this.random.between(0, count - 1)
  }

  #scalar(): string {
    return this.random.pick(scalars)
  }

  #field(name: string): string {
    const tag = this.random.pick(['', '', '/** @maxLength 9 */', '/** @minLenght 2 */', '/** Some words. */'])
    return `\n${tag} ${name}${this.random.pick(['', '?'])}: ${this.#scalar()}\n`
  }

  #base(): string {
    return `
      export interface Base { ${this.#field('id')} }
      export interface Page<Item> { items: Item[]; ${this.#field('next')} }
      class Hidden { ${this.#field('inherited')} }
      export class Left extends Hidden { left!: string }
      export class Right extends Hidden { right!: string }
      // Two types without a name that contain each other.
      type Pair<Value> = { value: Value; back?: { pair: Pair<Value>; ${this.#field('note')} } }
      export type Odd = Pair<{ a: 1 }>['back']
      export declare const even: Pair<{ a: 1 }>`
  }

  /** Its two modules may export one name. */
  #barrel(): void {
    this.#set('src/barrel.ts', `export * from './base'\nexport * from './beside-base'`)
    this.#set('src/beside-base.ts', `export interface ${this.random.pick(['Base', 'Beside'])} { beside: 1 }`)
  }

  #dto(index: number): void {
    const other = (index + this.random.between(1, count - 1)) % count
    const [imports, type] = this.random.pick([
      ['', this.#scalar()],
      [`import type { Dto${other} } from './{dto${other}}'`, `Dto${other}`],
      [`import type { Page } from './base'`, `Page<Dto${index}>`],
      [`import type { Odd } from './base'`, 'Odd'],
      ['', `import('./{dto${other}}').Dto${other}[]`],
      [`import type { Part } from 'parts'`, 'Part'],
      [`import type { Linked } from 'linked'`, 'Linked'],
      [`import type { Generated } from '@generated'`, `Omit<Generated, 'drop'>`],
      [`import type { Shadowed } from './shadowed'`, 'Shadowed'],
      ['', 'Ambient'],
      [`import type { Base as Either } from './barrel'`, 'Either'],
      [`import type { Dto${other} } from './{dto${other}}'`, `Pick<Dto${other}, 'id'>`],
      [`import type { Dto${other} } from './{dto${other}}'`, `Omit<Ambient, keyof Dto${other}>`],
    ])
    const extended = this.random.chance(0.5) ? `extends Base` : ''
    this.#set(
      `src/{dto${index}}.ts`,
      `${imports}
      ${extended && `import type { Base } from './base'`}
      export interface Dto${index} ${extended} { ${this.#field(`own${index}`)} link?: ${type} }
      ${this.random.chance(0.1) ? 'interface Slip { colon string }' : ''}`,
    )
  }

  #service(index: number): void {
    const other = (index + this.random.between(1, count - 1)) % count
    const callsOther = this.random.chance(0.4)
    this.#set(
      `src/service-${index}.ts`,
      `${callsOther ? `import { Service${other} } from './service-${other}'` : ''}
      class Failure${index} extends Error { statusCode = ${this.random.pick(statuses)} }
      export class Service${index} {
        ${this.random.pick(['', '/** @throws {Tagged} */'])}
        run(): void {
          this.step()
          ${callsOther ? `new Service${other}().run()` : ''}
        }
        step(): void { ${this.random.pick(['', `throw new Failure${index}()`])} }
        ${this.random.pick(['size = 1', `get size(): number { throw new Failure${index}() }`])}
        view() { return { kind: ${index} as const, field${index}: ${this.random.pick(['1', `'a'`, '[true]'])} } }
      }`,
    )
  }

  #subclass(): void {
    const base = this.#any()
    const heritage = this.random.pick([`Service${base}`, 'Parent'])
    this.#set(
      'src/subclass.ts',
      `import { Service${base} } from './service-${base}'
      const Parent = Service${base}
      class Refusal extends Error { statusCode = ${this.random.pick(statuses)} }
      export class Special extends ${heritage} { ${this.random.pick(['', 'step(): void { throw new Refusal() }'])} }`,
    )
  }

  #controller(index: number): void {
    const [dto, service] = [this.#any(), this.#any()]
    const second = (service + this.random.between(1, count - 1)) % count
    const [imports, action] = this.random.pick([
      ['', ''],
      [`import { Special } from './subclass'`, 'deleteAction(id: string) { new Special().run() }'],
      [`import { even } from './base'`, 'listAction() { return even }'],
      [`import type { Page } from './base'`, `listAction(): Page<Dto${dto}> { return null! }`],
      [`import type { Left } from './base'`, `updateAction(id: string, body: Left) {}`],
      ['', `listAction(): unknown { return 1 }`],
      ['', `listAction(): { [Key in 'secret' | 'open']: string } { return null! }`],
      [
        `import { Service${second} } from './service-${second}'`,
        `listAction() { return { ...new Service${second}().view(), ...service.view() } }`,
      ],
      [
        `import { Service${second} } from './service-${second}'`,
        `listAction() { return [new Service${second}().view(), service.view()] }`,
      ],
    ])
    this.#set(
      `src/controller-${index}.ts`,
      `${imports}
      import type { Dto${dto} } from './{dto${dto}}'
      import { Service${service} } from './service-${service}'
      const service = new Service${service}()
      export class Thing${index}Controller {
        createAction(body: Dto${dto}) { service.run(); return { size: service.size } }
        ${action}
      }`,
    )
  }

  #taggedError(): void {
    const name = this.random.pick(['Tagged', 'Tagged', 'Other'])
    const file = `src/errors/${this.random.pick(['one', 'two'])}.ts`
    this.#set(file, `export class ${name} extends Error { statusCode = ${this.random.pick(statuses)} }`)
  }

  #augmentation(): void {
    const dto = this.#any()
    const field = this.#field(`added${++this.#version}`)
    const text = this.random.pick([
      `export {}\ndeclare module '../{dto${dto}}' { interface Dto${dto} { ${field} } }`,
      `export {}\ndeclare module '../base' { interface Base { ${field} } }`,
      `import 'parts'\ndeclare module 'parts' { interface Part { ${field} } }`,
      `export {}\ndeclare global { interface Ambient { ${field} } }`,
      `import type { Dto${dto} } from '../{dto${dto}}'\ndeclare global { interface Ambient { dto?: Dto${dto} } }`,
      `interface Ambient { ${field} }`,
      `/// <reference types="extra" />\nexport {}`,
      `import 'plugin'`,
      `export const later = () => import('plugin')`,
      `/* import 'plugin' */ export const text = "import 'plugin'"`,
    ])
    this.#set(`src/extra/${this.random.pick(['one.ts', 'two.ts', 'three.test.ts'])}`, text)
  }

  #secret(): void {
    const tag = this.random.pick(['', '/** @writeOnly */'])
    const kind = this.random.pick(['interface', 'class'])
    this.#set('src/secrets/account.ts', `export ${kind} Account {\n${tag}\nsecret?: string }`)
  }

  /** Its imports change the order of the program's files. */
  #unrelated(): void {
    const imports = this.random.list(0, 2, () => `import './service-${this.#any()}'`)
    const file = `src/${this.random.pick(['a.test.ts', 'b.ts', 'z.test.ts'])}`
    this.#set(file, `${imports.join('\n')}\nexport const version = ${++this.#version}`)
  }

  #deletable(): string[] {
    const optional = [...this.#templates.keys()].filter((file) =>
      /^src\/(?:extra\/|errors\/|secrets\/|shadowed\.ts|\w(?:\.test)?\.ts)/.test(file),
    )
    // Deleting a file that is imported breaks its importers, until it is edited again.
    const imported = [`src/{dto${this.#any()}}.ts`, `src/service-${this.#any()}.ts`]
    return optional.length > 0 && this.random.chance(0.85) ? optional : imported
  }

  #undo(): void {
    const last = this.#history.pop()
    if (!last) return
    this.#set(...last)
    this.#history.pop()
  }

  #tsconfig(): void {
    const compilerOptions = {
      lib: ['es5'],
      module: 'preserve',
      noEmit: true,
      strict: true,
      exactOptionalPropertyTypes: this.random.chance(0.3),
      types: this.random.pick([[], [], ['extra'], undefined]),
      paths: { '@generated': [`./generated/${this.random.pick(['one', 'two'])}.ts`] },
    }
    const exclude = this.random.pick([[], [], ['src/extra'], ['**/*.test.ts']])
    this.#set('tsconfig.base.json', JSON.stringify({ compilerOptions }))
    this.#set('tsconfig.json', JSON.stringify({ extends: './tsconfig.base.json', include: ['src'], exclude }))
  }

  #package(): void {
    if (this.random.chance(0.5)) return this.#upgrade()
    const home = path.relative(this.folder, readlinkSync(this.path('node_modules/parts')))
    this.#set(`${home}/role.d.ts`, `export type Role = ${this.#scalar()}`)
  }

  /** As pnpm does it: a new folder, and a link to it. */
  #upgrade(): void {
    const version = `1.0.${++this.#version}`
    const home = `node_modules/.store/parts@${version}/node_modules/parts`
    this.#set(`${home}/package.json`, JSON.stringify({ name: 'parts', version, types: 'index.d.ts' }))
    this.#set(`${home}/index.d.ts`, `import { Role } from './role'\nexport interface Part { role: Role }`)
    this.#set(`${home}/role.d.ts`, `export type Role = ${this.#scalar()}`)
    this.#flush()
    this.#history = []
    this.#link(home, 'node_modules/parts')
  }

  #link(target: string, name: string): void {
    rmSync(this.path(name), { force: true })
    symlinkSync(this.path(target), this.path(name), 'junction')
  }

  #set(file: string, template: string | undefined): void {
    this.#history.push([file, this.#templates.get(file)])
    if (template === undefined) this.#templates.delete(file)
    else this.#templates.set(file, template)
  }

  /** Writes only the files that differ, as an editor would. */
  #flush(): void {
    const named = (text: string): string =>
      text.replace(/\{(dto\d)\}/g, (_, key: string) => this.#names.get(key)!)
    const wanted = new Map([...this.#templates].map(([file, template]) => [named(file), named(template)]))
    for (const file of this.#written.keys()) {
      if (wanted.has(file)) continue
      rmSync(this.path(file))
      this.#written.delete(file)
    }
    for (const [file, text] of wanted) {
      if (this.#written.get(file) === text) continue
      mkdirSync(path.dirname(this.path(file)), { recursive: true })
      writeFileSync(this.path(file), text)
      this.#written.set(file, text)
    }
  }
}
