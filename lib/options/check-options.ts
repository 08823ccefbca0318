import { inspect } from 'node:util'
import type { OpenApiInfo } from '../../types/openapi.js'
import type { AudienceOptions, DocsOptions, PhalconOpenApiOptions } from '../../types/options.js'
import { InvalidOption } from '../diagnostics/errors.js'
import { isPlainObject } from '../rules/is-plain-object.js'
import type { Settings } from './settings.js'

type Check = [expected: string, holds: (value: unknown) => boolean]

const isText = (value: unknown): boolean => typeof value === 'string' && value !== ''
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.length > 0 && value.every(isText)
const isFunction = (value: unknown): boolean => typeof value === 'function'
const isClasses = (value: unknown): boolean =>
  Array.isArray(value) && value.every((each) => isFunction(each) && each.prototype)
const isPlace = (value: unknown): boolean =>
  isText(value) || (value instanceof URL && value.protocol === 'file:')
const isClass = (value: unknown): boolean => isClasses([value])
const isBetween = (value: unknown, lowest: number, highest: number): boolean =>
  Number.isInteger(value) && (value as number) >= lowest && (value as number) <= highest
const isClassTable = (value: unknown, isEntry: (entry: unknown) => boolean): boolean =>
  Array.isArray(value) &&
  value.every((row) => Array.isArray(row) && row.length === 2 && isClass(row[0]) && isEntry(row[1]))
const oneOf = (...values: string[]): Check => [
  values.map((value) => `'${value}'`).join(' or '),
  (value) => values.includes(value as string),
]
const text: Check = ['a string that is not empty', isText]
const map: Check = ['an object', isPlainObject]
const flag: Check = ['true or false', (value) => typeof value === 'boolean']
const callback: Check = ['a function', isFunction]
const classesOrFolder: Check = [
  'an array of classes, or a folder',
  (value) => isClasses(value) || isPlace(value),
]
const urlPath: Check = [
  "a path such as '/api'",
  (value) => typeof value === 'string' && /^\/[^\s?#"'<>*]*$/.test(value),
]
const urlPrefix: Check = [urlPath[0], (value) => value === '' || urlPath[1](value)]

export const checks: Record<keyof PhalconOpenApiOptions, Check> = {
  title: text,
  version: text,
  description: ['a string', (value) => typeof value === 'string'],
  servers: [
    'an array of { url }',
    (value) => Array.isArray(value) && value.every((server) => isText(server?.url)),
  ],
  info: map,
  tags: ['an array of { name }', (value) => Array.isArray(value) && value.every((tag) => isText(tag?.name))],
  externalDocs: ['{ url }', (value) => isPlainObject(value) && isText(value.url)],
  transformDocument: callback,
  security: map,
  defaultSecurity: [
    'the name of a scheme, a list of names, or false',
    (value) => value === false || isText(value) || isTexts(value),
  ],
  controllers: classesOrFolder,
  models: classesOrFolder,
  dtos: ['an array of classes', isClasses],
  maxPageSize: ['an integer of 1 or more', (value) => Number.isSafeInteger(value) && (value as number) >= 1],
  prefix: urlPrefix,
  authenticate: map,
  createController: callback,
  docs: ['an object or false', (value) => value === false || isPlainObject(value)],
  audiences: map,
  webhooks: ['a class with a field for each webhook', isClass],
  unknownFields: oneOf('drop', 'reject'),
  errorFormat: [
    "'phalcon' or 'problem', or a class",
    (value) => value === 'phalcon' || value === 'problem' || isClass(value),
  ],
  errors: [
    'an array of [Class, status], with statuses from 400 to 599',
    (value) => isClassTable(value, (status) => isBetween(status, 400, 599)),
  ],
  validationStatus: ['a status from 400 to 499', (value) => isBetween(value, 400, 499)],
  appErrorHandler: flag,
  routerErrors: flag,
  messages: callback,
  scalars: ['an array of [Class, (text) => instance]', (value) => isClassTable(value, isFunction)],
  database: [
    'a Drizzle database, or a function that gives one',
    (value) => isFunction(value) || isFunction((value as { select?: unknown } | null)?.select),
  ],
  strict: ["true, false or 'all'", (value) => typeof value === 'boolean' || value === 'all'],
  allowDecorators: [
    'an array of package names',
    (value) => Array.isArray(value) && value.every((name) => typeof name === 'string' && name !== ''),
  ],
  cache: flag,
  tsconfig: ['a path', isPlace],
  manifest: [
    'a path, or the module of `phalcon-openapi build --module`',
    (value) => isPlace(value) || isPlainObject(value),
  ],
}

export const docsChecks: Record<keyof DocsOptions, Check> = {
  path: urlPath,
  specPath: urlPath,
  publicPrefix: urlPrefix,
  onRequest: ['a hook or an array of hooks', (value) => [value].flat().every(isFunction)],
  ui: map,
}

export const audienceChecks: Record<keyof AudienceOptions, Check> = {
  title: checks.title,
  description: checks.description,
  docs: checks.docs,
}

export const infoChecks: Record<keyof OpenApiInfo, Check> = {
  summary: text,
  contact: map,
  license: [
    '{ name }, with an identifier or a url but not both',
    (value) => isPlainObject(value) && isText(value.name) && !(value.identifier && value.url),
  ],
  termsOfService: text,
}

const schemeNeeds: Record<string, string[]> = {
  http: ['scheme'],
  apiKey: ['name', 'in'],
  oauth2: ['flows'],
  openIdConnect: ['openIdConnectUrl'],
  mutualTLS: [],
}

function expect(name: string, value: unknown, [expected, holds]: Check): void {
  if (holds(value)) return
  const shown = name === 'database' ? kindOf(value) : inspect(value, { depth: 1, breakLength: Infinity })
  throw new InvalidOption(name, `must be ${expected}, but is ${shown}.`)
}

/** A connection's address or client holds its password, so it is not printed. */
function kindOf(value: unknown): string {
  if (value instanceof Promise) return 'a promise. Await it'
  if (typeof value === 'string') return 'text. Pass drizzle(url)'
  return typeof value === 'object' && value !== null ? 'another object. Pass drizzle(client)' : String(value)
}

/** The options that are set, each checked. */
export function checked<Options extends object>(
  options: Options,
  table: Record<string, Check>,
  parent = '',
): Options {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined)
  for (const [name, value] of entries) {
    if (!Object.hasOwn(table, name))
      throw new InvalidOption(parent + name, `is unknown. The options are ${Object.keys(table).join(', ')}.`)
    expect(parent + name, value, table[name]!)
  }
  return Object.fromEntries(entries) as Options
}

export function checkSecurity({ security, authenticate, defaultSecurity }: Settings): void {
  for (const [name, scheme] of Object.entries(security)) {
    if (!/^[\w.-]+$/.test(name))
      throw new InvalidOption(`security.${name}`, 'must be named with letters, digits, ".", "-" and "_".')
    expect(`security.${name}.type`, scheme?.type, oneOf(...Object.keys(schemeNeeds)))
    const missing = schemeNeeds[scheme.type]!.find((key) => !Reflect.get(scheme, key))
    if (missing)
      throw new InvalidOption(
        `security.${name}.${missing}`,
        `is required for a scheme of type ${scheme.type}.`,
      )
  }
  for (const [name, check] of Object.entries(authenticate)) {
    expect(`authenticate.${name}`, check, [
      "a function or 'external'",
      (value) => value === 'external' || isFunction(value),
    ])
    if (!Object.hasOwn(security, name))
      throw new InvalidOption(
        `authenticate.${name}`,
        'names a scheme that the `security` option does not define.',
      )
  }
  const unknown = [defaultSecurity || []].flat().find((name) => !Object.hasOwn(security, name))
  if (unknown)
    throw new InvalidOption(
      'defaultSecurity',
      `names the scheme "${unknown}", which the \`security\` option does not define. Add it there.`,
    )
}
