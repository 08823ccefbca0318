import type { onRequestHookHandler } from 'fastify'
import type { DocsOptions, PhalconOpenApiOptions } from '../../types/options.js'
import { InvalidOption } from '../diagnostics/errors.js'
import { checked, checks, checkSecurity, docsChecks } from './check-options.js'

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
  | 'errorFormat'

/** The options, checked and with their defaults. */
export type Settings = Omit<PhalconOpenApiOptions, Defaulted | 'docs'> &
  Required<Pick<PhalconOpenApiOptions, Defaulted>> & { docs: DocsSettings | false }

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

export function readOptions(options: PhalconOpenApiOptions): Settings {
  // Fastify's `register` takes these two for every plugin.
  const {
    logLevel: _level,
    logSerializers: _serializers,
    ...own
  } = options as PhalconOpenApiOptions & Record<string, unknown>
  const { docs = {}, ...given } = checked(own as PhalconOpenApiOptions, checks)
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
    errorFormat: 'phalcon',
    ...given,
    docs: docs && docsSettings(docs),
  }
  checkSecurity(settings)
  return settings
}
