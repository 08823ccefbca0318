import type { Literal } from '../read/client-type.js'

// All text of the app's goes through `literal`, `key` or `docblock`, so that it stays text.

const width = 110

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name)
}

export function literal(value: Literal): string {
  if (typeof value !== 'string') return String(value)
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\.|['\u2028\u2029]/g, (found) => escapes.get(found) ?? found)
  return `'${escaped}'`
}

const escapes = new Map([
  ['\\"', '"'],
  ["'", "\\'"],
  ['\u2028', '\\u2028'],
  ['\u2029', '\\u2029'],
])

/** A member's name. A plain `__proto__` would set an object's prototype, and `new(…)` would be no method. */
export function key(name: string): string {
  if (name === '__proto__') return `[${literal(name)}]`
  return isIdentifier(name) && name !== 'new' ? name : literal(name)
}

/** A comment and a line break, or nothing for empty text. */
export function docblock(text: string): string {
  if (text.trim() === '') return ''
  const lines = text
    .trim()
    .replaceAll('*/', '*\\/')
    // The compiler and bundlers obey these tags, wherever they stand in a comment.
    .replace(/@(?=ts-|internal|jsx|__)/gi, '@\u200b')
    .split(/\r\n|[\n\r\u2028\u2029]/)
  if (lines.length === 1) return `/** ${lines[0]} */\n`
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ')
}

/** The limit leaves room for the indentation and the name that stand before such a text. */
export function fitsOnLine(text: string): boolean {
  return text.length <= width - 30 && !text.includes('\n')
}

/** Members between braces, each on its own line. */
export function block(members: string[]): string {
  return members.length === 0 ? '{}' : `{\n${indent(members.join('\n'))}\n}`
}

export function objectType(members: string[]): string {
  const line = `{ ${members.join('; ')} }`
  return members.length > 0 && fitsOnLine(line) ? line : block(members)
}

export function objectLiteral(members: string[]): string {
  const line = `{ ${members.join(', ')} }`
  return members.length > 0 && fitsOnLine(line) ? line : block(members.map((member) => `${member},`))
}

export function arrayLiteral(items: string[]): string {
  return enclosed('[', items, ']')
}

export function call(name: string, ...args: string[]): string {
  // An object or a list as the last argument opens on the line of the call.
  const isHugged = /^[{[]/.test(args.at(-1) ?? '') && args.slice(0, -1).every((arg) => /^'.*'$/.test(arg))
  return isHugged ? `${name}(${args.join(', ')})` : enclosed(`${name}(`, args, ')')
}

function enclosed(open: string, items: string[], close: string): string {
  const line = open + items.join(', ') + close
  return fitsOnLine(line) ? line : `${open}\n${indent(items.map((item) => `${item},`).join('\n'))}\n${close}`
}

/** A union that is too long for a line starts with a line break. */
export function union(members: string[]): string {
  const distinct = [...new Set(members)]
  const line = distinct.join(' | ')
  const [first, ...others] = distinct
  const isOptionalObject =
    first?.startsWith('{') && others.every((each) => each === 'null' || each === 'undefined')
  if (distinct.length === 1 || isOptionalObject || fitsOnLine(line)) return line
  return `\n${indent(distinct.map((member) => `| ${indent(member).trimStart()}`).join('\n'))}`
}

/** `name: type` or `type Name = type`, with no space before a line break. */
export function followedBy(start: string, type: string): string {
  return type.startsWith('\n') ? start + type : `${start} ${type}`
}

/** `Array<type>` or `(type)`. */
export function around(open: string, type: string, close: string): string {
  return type.startsWith('\n') ? `${open}${type}\n${close}` : open + type + close
}
