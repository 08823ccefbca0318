import type { FastifyInstance, LogLevel, onRequestHookHandler } from 'fastify'
import type { DocsOptions, ErrorBodyClass, PhalconOpenApiOptions } from '../../types/options.js'
import { InvalidOption } from '../diagnostics/errors.js'
import { type Warn, warner } from '../diagnostics/warnings.js'
import { checked, checks, checkSecurity, docsChecks, infoChecks } from './check-options.js'

export const defaultDocsPath = '/docs'

export interface DocsSettings extends Required<Omit<DocsOptions, 'onRequest'>> {
  onRequest: onRequestHookHandler[]
}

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
    Omit<PhalconOpenApiOptions, Defaulted | 'docs' | 'errorFormat'>,
    Required<Pick<PhalconOpenApiOptions, Defaulted>> {
  docs: DocsSettings | false
  errorFormat: 'phalcon' | 'problem'
  /** Set when the `errorFormat` option is a class, which then decides. */
  errorClass?: ErrorBodyClass
  /** What Fastify's `register` takes for every plugin. They belong on each scope that this one opens. */
  logging: { logLevel?: LogLevel; logSerializers?: Record<string, (value: unknown) => string> }
  /** The prefix of the scope in which the plugin is registered. */
  scopePrefix: string
  warn: Warn
}

function docsSettings(options: DocsOptions): DocsSettings {
  const {
    path = defaultDocsPath,
    specPath = '/api/openapi.json',
    publicPrefix = '',
    onRequest = [],
    ui = {},
  } = checked(options, docsChecks, 'docs.')
  const trimmed = (url: string): string => url.replace(/\/+$/, '')
  return {
    path: trimmed(path) || '/',
    specPath,
    publicPrefix: trimmed(publicPrefix),
    onRequest: [onRequest].flat(),
    ui,
  }
}

export function readOptions(options: PhalconOpenApiOptions, app: FastifyInstance): Settings {
  const { logLevel, logSerializers, ...own } = options as PhalconOpenApiOptions & Settings['logging']
  const {
    docs = {},
    errorFormat = 'phalcon',
    info = {},
    ...given
  } = checked(own as PhalconOpenApiOptions, checks)
  for (const name of ['title', 'version'] as const)
    if (!given[name]) throw new InvalidOption(name, 'is required.')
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
    docs: docs && docsSettings(docs),
  }
  checkSecurity(settings)
  return settings
}
