import type { Scalar } from '../../../../types/options.js'
import type { ObjectNode } from '../../../manifest/type-node.js'
import { publishedRule } from '../../foreign/with-keywords.js'
import type { Shape } from '../../shape/shape.js'
import type { Place, ShapeBuilder } from '../shape-builder.js'
import { findValue } from './find-value.js'

const url: Scalar = [URL, (text) => new URL(text)]

/** With fewer methods than this, two classes could agree by chance. */
const tellingCount = 8

/**
 * A package's class cannot be imported from its declarations, which may describe several builds or another
 * package. So it is known by its name or, where that was minified, by its methods.
 */
function scalarFor(builder: ShapeBuilder, node: ObjectNode, place: Place): Scalar | undefined {
  const { name, methods } = node.text!
  const { scalars } = builder.settings
  const own = findValue(builder, node.class, place)
  if (own) return scalars.find(([Class]) => Class === own)
  const hasMethods = ([{ prototype }]: Scalar): boolean => methods.every((method) => method in prototype)
  const named = [...scalars, url].filter(([Class]) => (Class as { name?: string }).name === name)
  const alike = methods.length >= tellingCount ? scalars.filter(hasMethods) : []
  return named.find(hasMethods) ?? named[0] ?? (alike.length === 1 ? alike[0] : undefined)
}

/** A value class in a request: text, which `scalars` makes an instance of. Without an entry, the app's own gives nothing. */
export function buildValueClass(builder: ShapeBuilder, node: ObjectNode, place: Place): Shape | undefined {
  const { name } = node.text!
  const scalar = scalarFor(builder, node, place)
  if (!scalar) {
    const instead = node.class ? 'It is read as an object of its fields.' : 'Every value is refused.'
    const problem = `${name} is text in JSON, but nothing says how to make one. ${instead}`
    const fix = `Add [${name}, (text) => …] to the \`scalars\` option.`
    builder.report([{ code: 'NO_SCALAR', problem, fix }], place)
    return node.class ? undefined : unmade(name)
  }
  const decode = (text: string): object => {
    const value = scalar[1](text) as { toJSON?(): unknown }
    // Luxon and Day.js do not throw. They give an invalid instance, which has no text.
    if (typeof value.toJSON?.() !== 'string') throw new TypeError(`The text is no ${name}`)
    return value
  }
  const published = scalar === url ? [publishedRule({ format: 'uri' })] : undefined
  return { kind: 'string', decode, decodedName: name, published }
}

function unmade(name: string): Shape {
  const refinements = [() => `the server cannot read a ${name}`]
  return { kind: 'string', refinements, published: [publishedRule({ not: {} })] }
}
