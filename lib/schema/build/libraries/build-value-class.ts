import type { Scalar } from '../../../../types/options.js'
import type { ObjectNode } from '../../../manifest/type-node.js'
import { publishedRule } from '../../foreign/with-keywords.js'
import type { Shape } from '../../shape/shape.js'
import type { Place } from '../place.js'
import type { ShapeBuilder } from '../shape-builder.js'
import { findValue } from './find-value.js'

/** `URL` needs no entry in the `scalars` option. */
const urlScalar: Scalar = [URL, (text) => new URL(text)]

/** With fewer methods than this, two classes could have the same ones by chance. */
const fewestIdentifyingMethods = 8

/** Fewer do where the name cannot speak against a match, since a minifier has left `Xe` of `ObjectId`. */
const fewestWhenMinified = 4
const longestMinifiedName = 3

/**
 * The shape of a value class, such as `Decimal`, in a request: text, of which its entry in the `scalars` option makes
 * an instance. Without an entry there is a warning. A class of the app's own then gives undefined, to be built as an
 * object, and a package's class takes no value.
 */
export function buildValueClass(builder: ShapeBuilder, node: ObjectNode, place: Place): Shape | undefined {
  const { name } = node.text!
  const scalar = scalarFor(builder, node, place)
  if (scalar) return decodingShape(name, scalar)

  const isOwnClass = Boolean(node.class)
  const instead = isOwnClass ? 'It is read as an object of its fields.' : 'Every value is refused.'
  const problem = `${name} is text in JSON, but nothing says how to make one. ${instead}`
  let fix = `Add [${name}, (text) => …] to the \`scalars\` option.`
  if (!isOwnClass)
    fix +=
      ' If its package does not export that class, write `value.constructor` for it, with any value of the type.'
  builder.report([{ code: 'NO_SCALAR', problem, fix }], place)
  return isOwnClass ? undefined : refusingShape(name)
}

function scalarFor(builder: ShapeBuilder, node: ObjectNode, place: Place): Scalar | undefined {
  const { scalars } = builder.settings
  const ownClass = findValue(builder, node.class, place)
  if (ownClass) return scalars.find(([Class]) => Class === ownClass)
  return scalarOfPackageClass(scalars, node.text!)
}

/**
 * A package's class cannot be imported from its declarations, which may describe several builds or another
 * package. So it is known by its name or, where that was minified, by its methods.
 */
function scalarOfPackageClass(
  scalars: readonly Scalar[],
  { name, methods }: NonNullable<ObjectNode['text']>,
): Scalar | undefined {
  const hasMethods = ([{ prototype }]: Scalar): boolean => methods.every((method) => method in prototype)
  const sameNamed = [...scalars, urlScalar].filter(([Class]) => (Class as { name?: string }).name === name)
  if (sameNamed.length > 0) return sameNamed.find(hasMethods) ?? sameNamed[0]

  const areEnough = ([Class]: Scalar): boolean => {
    const isMinified = String((Class as { name?: string }).name).length <= longestMinifiedName
    return methods.length >= (isMinified ? fewestWhenMinified : fewestIdentifyingMethods)
  }
  const withSameMethods = scalars.filter(areEnough).filter(hasMethods)
  return withSameMethods.length === 1 ? withSameMethods[0] : undefined
}

function decodingShape(name: string, scalar: Scalar): Shape {
  const decode = (text: string): object => {
    const value = scalar[1](text) as { toJSON?(): unknown }
    // Luxon and Day.js do not throw. They give an invalid instance, which has no text.
    if (typeof value.toJSON?.() !== 'string') throw new TypeError(`The text is no ${name}`)
    return value
  }
  const published = scalar === urlScalar ? [publishedRule({ format: 'uri' })] : undefined
  return { kind: 'string', decode, decodedName: name, published }
}

/** Every value is an issue, and the document says so with `not: {}`. */
function refusingShape(name: string): Shape {
  const refinements = [() => `the server cannot read a ${name}`]
  return { kind: 'string', refinements, published: [publishedRule({ not: {} })] }
}
