import type { onRequestHookHandler } from 'fastify'
import type { DocsOptions } from '../../types/options.js'
import { checked, docsChecks } from './check-options.js'

export interface DocsSettings extends Required<Omit<DocsOptions, 'onRequest'>> {
  onRequest: onRequestHookHandler[]
}

export const defaultDocs: DocsSettings = {
  path: '/docs',
  specPath: '/api/openapi.json',
  publicPrefix: '',
  onRequest: [],
  ui: {},
}

/** Leads to a page that is at the default path. */
export const docsRedirectPath = '/api/docs'

const trimmed = (url: string): string => url.replace(/\/+$/, '')

/** `name` is the option's own, such as `audiences.staff.docs`. */
export function docsSettings(options: DocsOptions, defaults: DocsSettings, name: string): DocsSettings {
  const docs = { ...defaults, ...checked(options, docsChecks, `${name}.`) }
  return {
    ...docs,
    path: trimmed(docs.path) || '/',
    publicPrefix: trimmed(docs.publicPrefix),
    onRequest: [docs.onRequest].flat(),
  }
}
