import type { InjectOptions } from 'fastify'
import { type Json, operationOf, resolveRef } from '../harness/document.js'
import { encodeForm, png } from '../harness/multipart.js'
import { type Generation, generateValue } from './generate-value.js'
import type { Judge } from './judge.js'

export interface Trial {
  request: InjectOptions
  /** What the document says of the path, and of the query and body together. */
  isPathValid: boolean
  isInputValid: boolean
}

/** What a client that knows the API may do to a body, such as repeat a password. */
export type Adjust = (route: string, body: Json) => Json

const isScalar = (value: unknown) => value !== null && typeof value !== 'object'

/** A URL has no types, so a parameter is judged as what its text means. */
function meaningOf(text: string, schema: Json): unknown {
  if (schema.type === 'boolean')
    return { true: true, on: true, 1: true, false: false, 0: false }[text] ?? text
  const number = /^-?\d+(\.\d+)?(e[+-]\d+)?$/.test(text) ? Number(text) : NaN
  // An integer in a URL is a safe one. The manual says so once, in place of bounds on every parameter.
  if (schema.type === 'integer') return Number.isSafeInteger(number) ? number : text
  return schema.type === 'number' && Number.isFinite(number) ? number : text
}

async function generateParameter(generation: Generation, judge: Judge, { schema }: Json) {
  const isList = schema.type === 'array'
  const values = [generateValue(generation, schema)].flat().slice(0, isList ? undefined : 1)
  // An empty value counts as absent, and dots are steps in a path.
  const texts = values
    .filter(isScalar)
    .map(String)
    .filter((text) => !/^\.{0,2}$/.test(text))
  const meanings = texts.map((text) => meaningOf(text, isList ? schema.items : schema))
  return { texts, isValid: texts.length > 0 && (await judge(schema, isList ? meanings : meanings[0])) }
}

/** The keys that qs would write, except that what brackets cannot spell is JSON text. */
function bracketKeys(name: string, value: Json): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[name, String(value)]]
  const entries = Object.entries(value)
  if (entries.length === 0) return [[name, JSON.stringify(value)]]
  return entries.flatMap(([key, part]) => bracketKeys(`${name}[${key}]`, part))
}

/** Whether brackets give each part back as it is. They cannot tell 7 from '7', and a stray part may be either. */
function survivesBrackets(value: Json): boolean {
  if (value === null || value === '') return false
  if (typeof value !== 'object') return true
  return Object.entries(value).every(([key, part]) => /^\w+$/.test(key) && survivesBrackets(part))
}

/** An integer in a URL is a safe one, which the manual says once in place of bounds on every parameter. */
function hasUnsafeNumber(value: Json): boolean {
  if (typeof value === 'number') return Math.abs(value) > Number.MAX_SAFE_INTEGER
  return typeof value === 'object' && value !== null && Object.values(value).some(hasUnsafeNumber)
}

/** A parameter with objects in it. A valid value goes in either spelling, and an invalid one as JSON text. */
async function generateNested(generation: Generation, judge: Judge, parameter: Json) {
  const { name, content, schema = content['application/json'].schema } = parameter
  const value = generateValue(generation, schema)
  const isValid = await judge(schema, value)
  const isStructure = typeof value === 'object' && value !== null
  // A lone object is taken as a list of one, and an invalid scalar may be the text of a valid one.
  const isClear = isValid || (isStructure && Array.isArray(value) === Boolean(content))
  if (!isClear || hasUnsafeNumber(value)) return { keys: [], isValid }
  const inBrackets = !isStructure || (isValid && survivesBrackets(value) && generation.random.chance(0.6))
  return { keys: inBrackets ? bracketKeys(name, value) : [[name, JSON.stringify(value)]], isValid }
}

async function generateBody(
  generation: Generation,
  judge: Judge,
  content: Json,
  adjust: (body: Json) => Json,
) {
  const { random } = generation
  const form = content['multipart/form-data']?.schema
  if (!form) {
    const { schema } = content['application/json']
    const body = adjust(generateValue(generation, schema))
    const headers = { 'content-type': 'application/json' }
    return { headers, payload: JSON.stringify(body), isValid: await judge(schema, body) }
  }
  const names = Object.keys(resolveRef(generation.document, form).properties).filter(() => random.chance(0.8))
  const file = () => new File([random.chance(0.7) ? png(random.between(1, 40), 8) : 'Only text'], 'a.png')
  const isValid = await judge(form, Object.fromEntries(names.map((name) => [name, 'bytes'])))
  return { ...(await encodeForm(names.map((name) => [name, file()]))), isValid }
}

/** A request to `POST /users`, with the document's verdict on it. Every field of a form gets a file. */
export async function generateRequest(
  generation: Generation,
  judge: Judge,
  route: string,
  adjust?: Adjust,
): Promise<Trial> {
  const { random, document, largestKey, keyOf } = generation
  const { parameters = [], requestBody } = operationOf(document, route)
  let [method, path] = route.split(' ') as [InjectOptions['method'], string]
  const query = new URLSearchParams()
  let [isPathValid, isInputValid] = [true, true]

  for (const parameter of parameters) {
    if (parameter.content || parameter.style === 'deepObject') {
      const { keys, isValid } = await generateNested(generation, judge, parameter)
      const isSent = keys.length > 0 && random.chance(parameter.required ? 0.95 : 0.5)
      if (isSent) for (const [key, text] of keys) query.append(key!, text!)
      isInputValid &&= isSent ? isValid : !parameter.required
      continue
    }
    const { texts, isValid } = await generateParameter(generation, judge, parameter)
    if (parameter.in === 'path') {
      const isKey =
        texts.length === 0 || (isValid && parameter.schema.type === 'integer' && random.chance(0.7))
      const known = keyOf && random.chance(0.7) ? keyOf(parameter.name, random) : undefined
      const text = known ?? (isKey ? String(random.between(1, largestKey)) : texts[0]!)
      isPathValid &&= await judge(parameter.schema, meaningOf(text, parameter.schema))
      path = path.replace(`{${parameter.name}}`, encodeURIComponent(text))
    } else if (texts.length > 0 && random.chance(parameter.required ? 0.95 : 0.5)) {
      for (const text of texts) query.append(parameter.name, text)
      isInputValid &&= isValid
    } else isInputValid &&= !parameter.required
  }

  const request = { method, url: query.size > 0 ? `${path}?${query}` : path }
  if (!requestBody) return { request, isPathValid, isInputValid }
  const { isValid, ...body } = await generateBody(generation, judge, requestBody.content, (made) =>
    adjust ? adjust(route, made) : made,
  )
  return { request: { ...request, ...body }, isPathValid, isInputValid: isInputValid && isValid }
}
