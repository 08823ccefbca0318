import type { Manifest } from '../manifest/manifest.js'
import type { Class } from '../schema/shape.js'

/** The types of an app, and the way between them and its running classes. */
export interface Catalog {
  readonly manifest: Manifest
  /** The value ids of classes that the app hands over, with none for an abstract or generic controller. */
  identify(classes: readonly Class[], role: 'controller' | 'dto'): Promise<(string | undefined)[]>
  /** The class or schema behind a value id, or why it cannot be reached, as the end of a sentence. */
  load(id: string): Promise<Loaded>
  /** Frees the compiler. A later call may start it again. */
  close(): void
}

export type Loaded = { value: unknown } | { obstacle: string }
