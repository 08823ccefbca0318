import type { OpenApiDocument } from '../../types/openapi.js'
import { patternOf, placeholdersOf } from '../routing/path.js'
import type { Json } from './components.js'
import { mergeVariants, type Variant } from './merge-variants.js'

/** The document's operations, by path and method, and its webhooks. */
export class Paths {
  readonly #items = new Map<string, Map<string, Variant[]>>()
  readonly #spellings = new Map<string, string>()
  readonly #webhooks = new Map<string, { post: Json }>()
  readonly #ids = new Set<unknown>()

  /** OpenAPI forbids `/users/{id}` beside `/users/{key}`, so the first spelling serves both. */
  add(written: string, method: string, operation: Json, constraints?: Variant['constraints']): void {
    // OpenAPI has no mark for a parameter that takes the rest of the path, so it gets an extension.
    const wildcard = /\{([^{}]+)\*\}/.exec(written)?.[1]
    const path = written.replace(/(?<!\{)\*\}/g, '}')
    const spelling = this.#spellings.get(patternOf(path)) ?? path
    this.#spellings.set(patternOf(path), spelling)
    const [own, shared] = [placeholdersOf(path), placeholdersOf(spelling)]
    for (const parameter of (operation.parameters ?? []) as Json[]) {
      if (parameter.in !== 'path') continue
      if (parameter.name === wildcard) parameter['x-wildcard'] = true
      parameter.name = shared[own.indexOf(parameter.name as string)]
    }
    const item = this.#items.get(spelling) ?? new Map<string, Variant[]>()
    this.#items.set(spelling, item)
    const earlier = item.get(method) ?? []
    if (operation.operationId && earlier.length === 0) operation.operationId = this.#takeId(operation, method)
    item.set(method, [...earlier, { operation, constraints }])
  }

  addWebhook(name: string, operation: Json): void {
    this.#webhooks.set(name, { post: { ...operation, operationId: this.#takeId(operation, 'post') } })
  }

  finish(): Pick<OpenApiDocument, 'paths' | 'webhooks'> {
    const operationsOf = (item: Map<string, Variant[]>): Record<string, Json> =>
      Object.fromEntries([...item].map(([method, variants]) => [method, mergeVariants(variants)]))
    return {
      paths: Object.fromEntries([...this.#items].map(([path, item]) => [path, operationsOf(item)])),
      webhooks: this.#webhooks.size > 0 ? Object.fromEntries(this.#webhooks) : undefined,
    }
  }

  /** A plain route with several methods or paths has one operationId for all, and two events' names may make the same. */
  #takeId({ operationId }: Json, method: string): string {
    let free = String(operationId)
    for (let count = 1; this.#ids.has(free); count++)
      free = `${operationId}_${method}${count > 1 ? count : ''}`
    this.#ids.add(free)
    return free
  }
}
