import type { Class } from '../../types/class.js'
import type { Manifest } from './manifest.js'
import type { ValueEntry } from './type-node.js'

export type ClassRole = 'controller' | 'dto'

/** An imported class or schema, or why it cannot be imported. */
export type Loaded = { value: unknown } | { reason: string }

/** The types of an app, and the way between them and its running classes. */
export abstract class Catalog {
  /** The classes that the app has handed over, by value id. */
  readonly #classes = new Map<string, Class>()
  /** One such class for each source file. Through it, the inspector can reach the file's other values. */
  readonly #classesByFile = new Map<string, Class>()
  #named: Map<string, string[]> | undefined

  /** It holds the values themselves, so loading one runs no module that the app has not run. */
  readonly holdsValues: boolean = false

  constructor(readonly manifest: Manifest) {}

  /** The value ids of classes that the app hands over, with none for an abstract or generic controller. */
  async identify(classes: readonly Class[], role: ClassRole): Promise<(string | undefined)[]> {
    if (classes.length === 0) return []
    const ids = await this.find(classes, role)
    return ids.map((id, index) => {
      this.#classes.set(id, classes[index]!)
      this.#classesByFile.set(this.manifest.values[id]!.file, classes[index]!)
      return role === 'dto' || this.manifest.controllers[id] ? id : undefined
    })
  }

  /** The class or schema behind a value id, or why it cannot be reached, as the end of a sentence. */
  async load(id: string): Promise<Loaded> {
    if (this.#classes.has(id)) return { value: this.#classes.get(id) }
    const entry = this.manifest.values[id]!
    if (!entry.baseOf) return this.import(id, entry, this.#classesByFile.get(entry.file))
    const subclass = await this.load(entry.baseOf)
    return 'value' in subclass ? { value: Object.getPrototypeOf(subclass.value) } : subclass
  }

  /** Frees the compiler, if there is one. A later call may start it again. */
  close(): void {}

  protected abstract find(classes: readonly Class[], role: ClassRole): Promise<string[]>

  /** `neighbour` is a running class from the same file. */
  protected abstract import(id: string, entry: ValueEntry, neighbour: Class | undefined): Promise<Loaded>

  /** The values of one name, among those that the manifest held at the first call. */
  protected idsNamed(name: string): string[] {
    if (!this.#named) {
      this.#named = new Map()
      for (const [id, entry] of Object.entries(this.manifest.values))
        this.#named.set(entry.name, [...(this.#named.get(entry.name) ?? []), id])
    }
    return this.#named.get(name) ?? []
  }

  /** Whether the manifest has all that there is to know of a class in this role. */
  protected covers(id: string, role: ClassRole): boolean {
    const { controllers, dtos, values } = this.manifest
    if (values[id]!.generic) return true
    return role === 'dto' ? id in dtos : id in controllers || values[id]!.abstract === true
  }
}
