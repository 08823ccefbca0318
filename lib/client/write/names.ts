import { takeName } from '../../openapi/component-names.js'
import type { ClientComponent } from '../read/client-type.js'
import type { Helpers } from './helpers.js'

const keywords =
  `abstract any arguments as asserts async await bigint boolean break case catch class const continue
  debugger declare default delete do else enum eval export extends false finally for function globalThis if implements
  import in infer instanceof interface intrinsic is keyof let never new null number object package private protected
  public readonly return static string super switch symbol this throw true try type typeof undefined unique unknown var
  void while with yield exports require module __esModule`.split(/\s+/)

/** What the written code exports, beside helpers and components. */
const ownExports = ['ApiClient', 'ApiWebhooks', 'createClient', 'parseWebhook', 'default']

/** The other names in the written code. */
const ownNames = ['Array', 'AsyncIterable', 'Blob', 'Exclude', 'operations', 'webhookConverters']

/** The names that components have in the client. */
export class Names {
  readonly #taken: Set<string>
  readonly #local = new Map<ClientComponent, string>()
  readonly #exported = new Map<ClientComponent, string>()

  constructor(components: ClientComponent[], helpers: Helpers) {
    const words = helpers.words()
    const exports = new Set([...ownExports, ...words.filter((word) => helpers.isExported(word))])
    const reserved = new Set([...keywords, ...ownExports, ...ownNames, ...words])
    // A name that needs no change is never lost to one that does.
    const keepsName = ({ name }: ClientComponent): boolean =>
      name === identifierOf(name) && !exports.has(name)
    for (const component of [
      ...components.filter(keepsName),
      ...components.filter((each) => !keepsName(each)),
    ])
      this.#exported.set(component, takeName(identifierOf(component.name), exports))

    this.#taken = new Set([...reserved, ...exports])
    for (const [component, name] of this.#exported)
      this.#local.set(component, reserved.has(name) ? this.take(`${name}Component`) : name)
  }

  /** Inside the file, a component `Date` is `DateComponent`, so that it does not hide JavaScript's. */
  localOf(component: ClientComponent): string {
    return this.#local.get(component)!
  }

  exportOf(component: ClientComponent): string {
    return this.#exported.get(component)!
  }

  /** A name that nothing else in the file has. */
  take(wanted: string): string {
    return takeName(wanted, this.#taken)
  }
}

/** `user-list` becomes `userList`, and `2fa` becomes `_2fa`. */
function identifierOf(name: string): string {
  const joined = name.replace(/[^\w$]+([\w$]?)/g, (_, next: string) => next.toUpperCase())
  return /^[A-Za-z_$]/.test(joined) ? joined : `_${joined}`
}
