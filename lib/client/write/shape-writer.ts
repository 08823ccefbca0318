import type { ClientType, FormatKind } from '../read/client-type.js'
import { ComponentConstants } from './component-constants.js'
import type { Helpers } from './helpers.js'
import type { Names } from './names.js'
import { arrayLiteral, call, key, literal, objectLiteral } from './syntax.js'

/** The helpers of `runtime/formats.ts`. */
export const formatHelpers: Record<FormatKind, string> = {
  dateTime: 'asDateTime',
  day: 'asDay',
  bigint: 'asBigint',
  bytes: 'asBytes',
}

/** Writes types as the `ValueShape`s of `runtime/unions.ts`. */
export class ShapeWriter {
  readonly constants: ComponentConstants

  constructor(
    names: Names,
    private readonly helpers: Helpers,
  ) {
    this.constants = new ComponentConstants(names, 'Shape', ({ type }) => ({
      type: helpers.use('ValueShape'),
      value: this.write(type),
    }))
  }

  write(type: ClientType): string {
    const list = (types: ClientType[]): string => arrayLiteral(types.map((each) => this.write(each)))
    switch (type.kind) {
      case 'string':
        return isPattern(type.pattern)
          ? call('new RegExp', literal(type.pattern), literal('u'))
          : literal('string')
      case 'number':
        return literal(type.isInteger ? 'integer' : 'number')
      case 'boolean':
      case 'unknown':
        return literal(type.kind)
      case 'file':
        return literal('unknown')
      case 'never':
        return '{ values: [] }'
      case 'literal':
        return `{ values: [${literal(type.value)}] }`
      case 'reference': {
        const { name, isDeclared } = this.constants.of(type.component)
        return isDeclared ? name : `() => ${name}`
      }
      case 'union': {
        const values = type.members.flatMap((member) =>
          member.kind === 'literal' ? [literal(member.value)] : [],
        )
        const isEnum = values.length === type.members.length
        return objectLiteral([isEnum ? `values: ${arrayLiteral(values)}` : `anyOf: ${list(type.members)}`])
      }
      case 'intersection':
        return objectLiteral([`allOf: ${list(type.members)}`])
      case 'array': {
        const tuple =
          type.first.length > 0 ? [`first: ${list(type.first)}`, `minItems: ${type.minItems}`] : []
        return objectLiteral([...tuple, `items: ${this.write(type.items)}`])
      }
      case 'object': {
        const fields = type.fields.map((field) => `${key(field.name)}: ${this.write(field.type)}`)
        const required = type.fields.filter(({ isRequired }) => isRequired).map(({ name }) => literal(name))
        const others = type.others ? [`others: ${this.write(type.others)}`] : []
        return objectLiteral([
          `fields: ${objectLiteral(fields)}`,
          `required: ${arrayLiteral(required)}`,
          ...others,
        ])
      }
      default:
        return this.helpers.use(formatHelpers[type.kind])
    }
  }
}

/** One that does not compile would keep the whole client from loading. */
function isPattern(pattern: string | undefined): pattern is string {
  try {
    return pattern !== undefined && new RegExp(pattern, 'u').unicode
  } catch {
    return false
  }
}
