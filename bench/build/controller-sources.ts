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

/** Three layers lie below the actions, and the last one throws. */
function controller({ name, field, maximum }: Resource): string {
  return `import { ApiController, Email, HttpError, type int, Max, Min, NotBlank, StringLength } from 'fastify-phalcon-openapi'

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

class ${name}Table {
  find(id: number): ${name} {
    const row = rows.get(id)
    if (!row) throw new HttpError(404, 'Not found')
    return row
  }

  put(id: number, input: ${name}Input): ${name} {
    if (rows.size >= 1_000_000) throw new HttpError(409, 'Full')
    const row = { id, ...input }
    rows.set(id, row)
    return row
  }
}

class ${name}Repository {
  readonly table = new ${name}Table()

  get(id: number) {
    return this.table.find(id)
  }

  save(id: number, input: ${name}Input) {
    return this.table.put(id, input)
  }
}

class ${name}Service {
  readonly repository = new ${name}Repository()

  get(id: number) {
    return this.repository.get(id)
  }

  create(input: ${name}Input) {
    return this.repository.save(rows.size + 1, input)
  }

  update(id: number, input: ${name}Input) {
    return this.repository.save(this.get(id).id, input)
  }
}

const service = new ${name}Service()

export class ${name}Controller extends ApiController {
  listAction(page: int = 1, limit: int = 20) {
    return [...rows.values()].slice((page - 1) * limit, page * limit)
  }

  getAction(id: int) {
    return service.get(id)
  }

  createAction(body: ${name}Input) {
    return service.create(body)
  }

  updateAction(id: int, body: ${name}Input) {
    return service.update(id, body)
  }

  deleteAction(id: int) {
    rows.delete(id)
  }
}
`
}
