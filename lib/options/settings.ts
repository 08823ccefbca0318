import type { FastifyInstance, LogLevel } from 'fastify'
import type { RequestErrorBodyClass, PhalconOpenApiOptions } from '../../types/options.js'
import { InvalidOption } from '../diagnostics/errors.js'
import { type Warn, warner } from '../diagnostics/warnings.js'
import { type Audience, readAudiences } from './audiences.js'
import { checked, checks, checkSecurity, infoChecks } from './check-options.js'
import { defaultDocs, docsSettings } from './docs-settings.js'

type Defaulted =
  | 'security'
  | 'controllers'
  | 'models'
  | 'dtos'
  | 'maxPageSize'
  | 'prefix'
  | 'authenticate'
  | 'unknownFields'
  | 'errors'
  | 'validationStatus'
  | 'appErrorHandler'
  | 'scalars'
  | 'info'
  | 'tags'
  | 'cache'

/** The options, checked and with their defaults. */
export interface Settings
  extends
    Omit<PhalconOpenApiOptions, Defaulted | 'docs' | 'audiences' | 'errorFormat'>,
    Required<Pick<PhalconOpenApiOptions, Defaulted>> {
  /** One for each document. The first is the main one's. */
  audiences: Audience[]
  errorFormat: 'phalcon' | 'problem'
  /** Set when the `errorFormat` option is a class, which then decides. */
  errorClass?: RequestErrorBodyClass
  /** What Fastify's `register` takes for every plugin. They belong on each scope that this one opens. */
  logging: { logLevel?: LogLevel; logSerializers?: Record<string, (value: unknown) => string> }
  /** The prefix of the scope in which the plugin is registered. */
  scopePrefix: string
  warn: Warn
}

export function readOptions(options: PhalconOpenApiOptions, app: FastifyInstance): Settings {
  const { logLevel, logSerializers, ...own } = options as PhalconOpenApiOptions & Settings['logging']
  const {
    docs = {},
    audiences,
    errorFormat = 'phalcon',
    info = {},
    ...given
  } = checked(own as PhalconOpenApiOptions, checks)
  for (const name of ['title', 'version'] as const)
    if (!given[name]) throw new InvalidOption(name, 'is required.')
  const { title, description } = given
  const main = { title, description, docs: docs && docsSettings(docs, defaultDocs, 'docs') }
  const settings: Settings = {
    security: {},
    controllers: [],
    models: [],
    dtos: [],
    maxPageSize: 100,
    prefix: '',
    authenticate: {},
    unknownFields: 'drop',
    errors: [],
    validationStatus: 422,
    appErrorHandler: false,
    scalars: [],
    tags: [],
    cache: true,
    ...given,
    ...(typeof errorFormat === 'string'
      ? { errorFormat }
      : { errorFormat: 'phalcon', errorClass: errorFormat }),
    info: checked(info, infoChecks, 'info.'),
    logging: { logLevel, logSerializers },
    scopePrefix: app.prefix,
    warn: warner(app.log, given.strict ?? false, given.allowDecorators),
    audiences: readAudiences(main, audiences),
  }
  checkSecurity(settings)
  return settings
}
