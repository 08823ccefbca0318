import type { Class } from '../../types/class.js'
import { InvalidOption, NotInManifest, UnsupportedType } from '../diagnostics/errors.js'
import type { Catalog } from '../manifest/catalog.js'
import type { ControllerEntry } from '../manifest/manifest.js'
import type { TypeNode } from '../manifest/type-node.js'
import type { Settings } from '../options/settings.js'
import { ShapeBuilder } from '../schema/build/shape-builder.js'
import { describeModel } from '../schema/shape/model-description.js'
import type { Direction, Shape } from '../schema/shape/shape.js'
import { classesIn } from './classes-in.js'
import { openCatalog } from './open-catalog.js'
import { reportUnlistedActions } from './report-unlisted-actions.js'
import { timeSpent } from './stopwatch.js'

interface Opened extends Record<Direction, ShapeBuilder> {
  catalog: Catalog
}

/** The types of one registration. Nothing is read until a class is asked about. */
export class AppTypes {
  #opened: Promise<Opened> | undefined
  #catalog: Catalog | undefined
  #controllers: Promise<[Class, ControllerEntry][]> | undefined

  constructor(readonly settings: Settings) {}

  controllers(): Promise<[Class, ControllerEntry][]> {
    this.#controllers ??= this.#readControllers()
    return this.#controllers
  }

  async #readControllers(): Promise<[Class, ControllerEntry][]> {
    const { controllers } = this.settings
    const isList = Array.isArray(controllers)
    const classes: Class[] = isList
      ? [...new Set(controllers)]
      : await classesIn('controllers', controllers as string | URL, isController)
    if (classes.length === 0 && isList) return []
    if (classes.length === 0)
      throw new InvalidOption(
        'controllers',
        `names ${controllers}, where no module exports a class named like UserController.`,
      )
    const { catalog } = await this.#open(classes)
    const ids = await catalog.identify(classes, 'controller')
    return classes.flatMap((each, index): [Class, ControllerEntry][] => {
      const entry = ids[index] && catalog.manifest.controllers[ids[index]]
      if (entry && catalog.holdsValues) reportUnlistedActions(each, entry, this.settings.warn)
      if (entry) return [[each, entry]]
      if (!isList) return []
      throw new InvalidOption(
        'controllers',
        `lists ${each.name}, which is abstract or generic. List a class that extends it.`,
      )
    })
  }

  async dtos(classes: readonly Class[]): Promise<Map<Class, TypeNode>> {
    if (classes.length === 0) return new Map()
    const { catalog } = await this.#open(classes)
    const ids = await catalog.identify(classes, 'dto')
    return new Map(
      classes.map((each, index) => {
        const node = ids[index] && catalog.manifest.dtos[ids[index]]
        if (node) return [each, node]
        throw new UnsupportedType(
          each.name,
          'a generic class has no schema of its own. Name a class that extends it.',
        )
      }),
    )
  }

  async models(): Promise<Map<string, TypeNode>> {
    const { models } = this.settings
    const classes: Class[] = Array.isArray(models)
      ? models
      : await classesIn('models', models as string | URL, () => true)
    // A folder of models may also hold the DTOs and base classes that go with them.
    const stored = classes.filter((each) => describeModel in each)
    const nodes = await this.dtos(Array.isArray(models) || stored.length === 0 ? classes : stored)
    const nameOf = (node: TypeNode): string =>
      node.kind === 'ref' ? this.#catalog!.manifest.types[node.id]!.name : ''
    return new Map([...nodes.values()].map((node) => [nameOf(node), node]))
  }

  /**
   * The class of the `webhooks` option. It is read as a DTO for its fields. It is also read as a controller with no
   * actions, since that entry lists the project's classes with write-only fields, and an app may have no other.
   */
  async webhooks(events: Class): Promise<{ node: TypeNode; entry: ControllerEntry }> {
    const { catalog } = await this.#open([events])
    try {
      const [id] = await catalog.identify([events], 'controller')
      if (!id)
        throw new InvalidOption(
          'webhooks',
          `names ${events.name}, which is abstract or generic. Name a class that extends it.`,
        )
      await catalog.identify([events], 'dto')
      return { node: catalog.manifest.dtos[id]!, entry: catalog.manifest.controllers[id]! }
    } catch (error) {
      if (error instanceof NotInManifest)
        error.message = error.message.replace(/`\w+` option,/, '`webhooks` option,')
      throw error
    }
  }

  /** Only after a class has been asked about. */
  builders(): Promise<Opened> {
    return this.#opened!
  }

  async inputShape(dto: Class): Promise<Shape> {
    const node = (await this.dtos([dto])).get(dto)!
    const { input } = await this.builders()
    await input.prepare([node])
    return input.build(node, { at: 'schemaOf', member: dto.name })
  }

  close(): void {
    this.#catalog?.close()
  }

  #open(classes: readonly Class[]): Promise<Opened> {
    const opening = (): Promise<Catalog> => timeSpent.reading.time(() => openCatalog(classes, this.settings))
    return (this.#opened ??= opening().then(async (catalog) => {
      this.#catalog = catalog
      await catalog.identify(this.settings.dtos, 'dto')
      const input = new ShapeBuilder(catalog, 'input', this.settings)
      return { catalog, input, output: new ShapeBuilder(catalog, 'output', this.settings) }
    }))
  }
}

function isController(exportName: string, { name }: Class): boolean {
  return exportName.endsWith('Controller') || name.endsWith('Controller')
}
