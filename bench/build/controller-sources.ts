import type { Resource } from './resources.js'

/** The generated files of our large app, by name. */
export function controllerSources(resources: Resource[]): Record<string, string> {
  const imports = resources.map(({ name, file }) => `import { ${name}Controller } from './${file}.js'\n`)
  const names = resources.map(({ name }) => `${name}Controller`)
  return {
    ...Object.fromEntries(resources.map((resource) => [`${resource.file}.ts`, controller(resource)])),
    'controllers.ts': `${imports.join('')}\nexport const controllers = [${names.join(', ')}]\n`,
  }
}

function controller({ name, field, maximum }: Resource): string {
  return `import { ApiController, Email, type int, Max, Min, NotBlank, StringLength } from 'fastify-phalcon-openapi'

export class ${name}Input {
  @NotBlank() @StringLength({ max: 255 }) name!: string
  @Email() email!: string
  @Min(1) @Max(${maximum}) quantity!: int
  note: string | null = null
  tags!: string[]
  ${field}!: boolean
}

export interface ${name} {
  id: int
  name: string
  email: string
  quantity: int
  note: string | null
  tags: string[]
  ${field}: boolean
}

const rows = new Map<number, ${name}>()

function store(id: number, input: ${name}Input): ${name} {
  const row = { id, ...input }
  rows.set(id, row)
  return row
}

export class ${name}Controller extends ApiController {
  listAction(page: int = 1, limit: int = 20) {
    return [...rows.values()].slice((page - 1) * limit, page * limit)
  }

  getAction(id: int) {
    const row = rows.get(id)
    return row ? this.json(row) : this.notFound('Not found')
  }

  createAction(body: ${name}Input) {
    return store(rows.size + 1, body)
  }

  updateAction(id: int, body: ${name}Input) {
    return rows.has(id) ? this.json(store(id, body)) : this.notFound('Not found')
  }

  deleteAction(id: int) {
    rows.delete(id)
  }
}
`
}
