import type { FastifyInstance } from 'fastify'
import { privateValue } from './private-value.js'

/** The array from which Fastify takes a scope's hooks of one kind, such as `onRequest`. */
export function hookList<Hook>(scope: FastifyInstance, kind: string): Hook[] | undefined {
  const list = privateValue<Record<string, unknown>>(scope, 'fastify.hooks')?.[kind]
  return Array.isArray(list) ? list : undefined
}
