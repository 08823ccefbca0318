import type { ObjectShape, Shape, TupleShape, UnionShape } from '../../schema/shape/shape.js'
import { discriminatorOf, isNullable, flatMembers } from '../../schema/shape/union.js'
import { declaredNames, forOtherKeys, GeneratedCode, literal, property } from '../generated-code.js'
import { type MemberChoice, writeBestFit } from './best-fit.js'
import { throwMismatch, within } from './type-mismatch.js'
import { expectation, kindTest } from './kind-test.js'
import { encoded, escape, writeBytes, writeDate, writeDay, writeUnknown } from './write-scalars.js'

/** Writes declared fields only, and throws a `Contradiction` where Fastify's serializer would coerce. */
export function compileSerializer(shape: Shape): (value: unknown) => string {
  const code = new GeneratedCode()
  return code.finish(write(code, shape, 'v'))
}

/** The code that writes a value which has passed `kindTest`. */
function writeChecked(code: GeneratedCode, shape: Shape, value: string): string {
  const call = (body: () => string): string => `${code.functionFor(shape, body)}(${value})`
  const use = (writer: unknown): string => `${code.constant(writer)}(${value})`
  switch (shape.kind) {
    case 'string':
      return `'"' + ${use(escape)} + '"'`
    case 'bigint':
      return `'"' + ${value} + '"'`
    case 'enum': {
      const texts = shape.values.map(
        (each, index) =>
          `${index < shape.values.length - 1 ? `${value} === ${literal(each)} ? ` : ''}${literal(literal(each))}`,
      )
      return `(${texts.join(' : ')})`
    }
    case 'date':
      return use(shape.day ? writeDay : writeDate)
    case 'bytes':
      return use(writeBytes)
    case 'unknown':
      return use(writeUnknown)
    case 'array':
      return call(() => listBody(code, writeItem(code, shape.items)))
    case 'tuple':
      return call(() => tupleBody(code, shape))
    case 'object':
      return call(() => objectBody(code, shape))
    case 'toJSON':
      return call(() => `const x = v.toJSON()\nreturn ${write(code, shape.result, 'x')}`)
    default:
      return `'' + ${value}`
  }
}

function write(code: GeneratedCode, shape: Shape, value: string): string {
  const members = flatMembers(shape)
  if (members.some(({ encode }) => encode))
    return `${code.functionFor(shape, () => encodingBody(code, shape))}(${value})`
  const rivals = [
    ['object', 'toJSON'],
    ['array', 'tuple'],
  ].map((kinds) => members.filter(({ kind }) => kinds.includes(kind)))
  // A Date is an object too, so objects are tried last, and `unknown` after them.
  const simple = members.filter((member) => !rivals.flat().includes(member))
  const groups = [
    ...simple.filter(({ kind }) => kind !== 'unknown').map((each) => [each]),
    ...rivals,
    simple.filter(({ kind }) => kind === 'unknown').slice(0, 1),
  ]
  const branches = groups
    .filter((group) => group.length > 0)
    .map((group) => {
      const test = [...new Set(group.map((member) => kindTest(member, value)))].join(' || ')
      const choice: UnionShape = { kind: 'union', members: group, exclusive: (shape as UnionShape).exclusive }
      const text =
        group.length === 1
          ? writeChecked(code, group[0]!, value)
          : `${code.functionFor(choice, () => choiceBody(code, choice))}(${value})`
      return `${test} ? ${text} : `
    })
  return `(${branches.join('')}${code.constant(throwMismatch)}(${literal(expectation(shape))}, ${value}))`
}

/** Nothing tells what a codec takes, so a union tries its other members first, and then each codec. */
function encodingBody(code: GeneratedCode, shape: Shape): string {
  if (shape.encode) {
    const plain = write(code, { ...shape, encode: undefined }, 'x')
    return `const x = ${code.constant(encoded)}(${code.constant(shape.encode)}, v)\nreturn ${plain}`
  }
  const isCertain = ({ kind, encode }: Shape): boolean => !encode && kind !== 'object' && kind !== 'unknown'
  const members = flatMembers(shape)
  return attemptsBody(
    code,
    [...members.filter(isCertain), ...members.filter((each) => !isCertain(each))],
    'first',
  )
}

function attemptsBody(code: GeneratedCode, members: Shape[], choice: MemberChoice): string {
  const attempts = members.map(
    (member) => `{ shape: ${code.constant(member)}, write: (x) => ${write(code, member, 'x')} }`,
  )
  return `return ${code.constant(writeBestFit)}(${code.constant(members)}, [${attempts.join(', ')}], ${literal(choice)}, v)`
}

function choiceBody(code: GeneratedCode, { members, exclusive = false }: UnionShape): string {
  const tag = discriminatorOf(members)
  if (!tag) return attemptsBody(code, members, exclusive ? 'only' : 'fullest')
  const cases = [...tag.members].map(
    ([value, member]) => `case ${literal(value)}: return ${writeChecked(code, member, 'v')}`,
  )
  const failure = `${code.constant(throwMismatch)}(${literal([...tag.members.keys()].map(literal).join(' or '))}, x)`
  return traced(
    code,
    `const x = ${property(tag.name)}\nswitch (x) {\n${cases.join('\n')}\n}\nat = ${literal(tag.name)}\nreturn ${failure}`,
  )
}

/** `at` is the key being written, which joins the path of a contradiction. */
function traced(code: GeneratedCode, body: string): string {
  return `let at\ntry {\n${body}\n} catch (error) { throw at === undefined ? error : ${code.constant(within)}(error, at) }`
}

/** A list cannot leave an item out, so undefined is null where the type allows that. */
function writeItem(code: GeneratedCode, shape: Shape): string {
  const text = write(code, shape, 'x')
  return isNullable(shape) ? `(x === undefined ? 'null' : ${text})` : text
}

/** A long list is flattened as it grows. Otherwise all its pieces stay alive, and each collection copies them. */
function listBody(code: GeneratedCode, item: string): string {
  const append = `s = (at === 0 ? s : s + ',') + ${item}`
  // Taking a slice makes V8 flatten the text.
  const flatten = 'if (at % 256 === 255) {\ndone += s.slice(0, -1)\ns = s.slice(-1)\n}'
  return traced(
    code,
    `let done = '', s = '['\nfor (at = 0; at < v.length; at++) {\nconst x = v[at]\n${append}\n${flatten}\n}\nreturn done + s + ']'`,
  )
}

function tupleBody(code: GeneratedCode, { items, required, rest }: TupleShape): string {
  const fixed = items.map((item, index) => `at === ${index} ? ${writeItem(code, item)} : `)
  const tooShort = `if (v.length < ${required}) ${code.constant(throwMismatch)}('a tuple of ${required} items', v)`
  return `${tooShort}\n${listBody(code, `(${fixed.join('')}${writeItem(code, rest ?? { kind: 'never' })})`)}`
}

/** The text is joined once, with its constant parts merged: each further piece costs time when it is flattened. */
function objectBody(code: GeneratedCode, object: ObjectShape): string {
  const { fields, rest, keyPattern } = object
  const lines = ['let x']
  const pieces: string[] = []
  // Where the first member may be absent, every member gets a comma, and the first comma is cut off.
  const isFirstKnown = fields[0]?.absent === 'required'
  let text = isFirstKnown ? '{' : ''
  const push = (piece: string): void => {
    pieces.push(...(text ? [literal(text)] : []), piece)
    text = ''
  }
  fields.forEach(({ name, shape, absent, ownOnly }, index) => {
    const key = `${index === 0 && isFirstKnown ? '' : ','}${literal(name)}:`
    const mark = shape.kind === 'string' && !shape.encode && absent === 'required' ? '"' : ''
    const value = mark
      ? `typeof x === 'string' ? ${code.constant(escape)}(x) : ${write(code, shape, 'x')}`
      : write(code, shape, 'x')
    const member = absent === 'required' ? value : `x === undefined ? '' : ${literal(key)} + ${value}`
    lines.push(`at = ${literal(name)}`, `x = ${property(name, ownOnly)}`, `const m${index} = ${member}`)
    if (absent === 'required') text += key + mark
    push(`m${index}`)
    text = mark
  })
  if (rest) {
    const append = `others += ',"' + ${code.constant(escape)}(key) + '":' + ${write(code, rest, 'x')}`
    const names = declaredNames(object)
    lines.push(
      "let others = ''",
      forOtherKeys(code, names, keyPattern, `x = v[at = key]\nif (x !== undefined) ${append}`),
    )
    push('others')
  }
  const joined = [...pieces, literal(`${text}}`)].join(' + ')
  const result = isFirstKnown
    ? `return ${joined}`
    : `x = ${joined}\nreturn x.length === 1 ? '{}' : '{' + x.slice(1)`
  return traced(code, [...lines, result].join('\n'))
}
