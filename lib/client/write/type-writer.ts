import type { ArrayType, ClientComponent, ClientField, ClientType, ObjectType } from '../read/client-type.js'
import { unionOf } from '../read/client-type.js'
import type { Names } from './names.js'
import { around, block, docblock, followedBy, key, literal, objectType, union } from './syntax.js'

const simpleTypes = {
  string: 'string',
  number: 'number',
  boolean: 'boolean',
  unknown: 'unknown',
  never: 'never',
  file: 'Blob',
  dateTime: 'Date',
  day: 'Date',
  bigint: 'bigint',
  bytes: 'Uint8Array',
}

/** Writes types as TypeScript. */
export class TypeWriter {
  constructor(private readonly names: Names) {}

  write(type: ClientType): string {
    switch (type.kind) {
      case 'literal':
        return literal(type.value)
      case 'reference':
        return this.names.localOf(type.component)
      case 'union':
        return union(type.members.map((member) => this.write(member)))
      case 'intersection':
        return type.members.map((member) => this.#operand(member)).join(' & ')
      case 'array':
        return this.#array(type)
      case 'object':
        return objectType(this.members(type))
      default:
        return simpleTypes[type.kind]
    }
  }

  /** The type as members of a union. */
  alternatives(type: ClientType): string[] {
    return type.kind === 'union' ? type.members.map((member) => this.write(member)) : [this.write(type)]
  }

  /** `takesUndefined` is for parameters, which are often passed on from optional values. */
  members({ fields, others }: ObjectType, takesUndefined = false): string[] {
    const members = fields.map((field) => this.member(field, takesUndefined))
    if (!others) return members
    // TypeScript wants an index signature to cover the fields too.
    const covered = unionOf([others, ...fields.map(({ type }) => type)])
    const mayBeMissing = takesUndefined || fields.some(({ isRequired }) => !isRequired)
    return [...members, followedBy('[key: string]:', this.#orUndefined(covered, mayBeMissing))]
  }

  member({ name, type, isRequired, docs }: ClientField, takesUndefined = false): string {
    const start = `${key(name)}${isRequired ? '' : '?'}:`
    return docblock(docs) + followedBy(start, this.#orUndefined(type, takesUndefined && !isRequired))
  }

  declaration(component: ClientComponent): string {
    const { type, docs, labels } = component
    const name = this.names.localOf(component)
    const exportName = this.names.exportOf(component)
    const start = name === exportName ? 'export ' : ''
    const lines = [
      type.kind === 'object'
        ? `${start}interface ${name} ${block(this.members(type))}`
        : followedBy(`${start}type ${name} =`, this.write(type)),
    ]
    if (labels) {
      const members = labels.map((each) => `${docblock(each.docs)}${key(each.name)}: ${literal(each.value)},`)
      lines.push(`${start}const ${name} = ${block(members)} as const`)
    }
    if (name !== exportName) lines.push(`export ${labels ? '' : 'type '}{ ${name} as ${exportName} }`)
    return docblock(docs) + lines.join('\n')
  }

  #orUndefined(type: ClientType, isAdded: boolean): string {
    return isAdded && type.kind !== 'unknown'
      ? union([...this.alternatives(type), 'undefined'])
      : this.write(type)
  }

  #operand(type: ClientType): string {
    const needsParentheses = type.kind === 'union' || type.kind === 'intersection'
    return needsParentheses ? around('(', this.write(type), ')') : this.write(type)
  }

  #array({ first, minItems, items }: ArrayType): string {
    const isClosed = items.kind === 'never'
    const list = `${this.#operand(items)}[]`
    if (first.length === 0 && !isClosed) return list
    const elements = first.map((item, index) => this.#operand(item) + (index < minItems ? '' : '?'))
    return `[${[...elements, ...(isClosed ? [] : [`...${list}`])].join(', ')}]`
  }
}
