import type { FastifySchema, RouteOptions } from 'fastify'
import type { DtoShapes } from '../../http/dto-route.js'
import type { Json } from '../components.js'

/** A route that the app added with Fastify's own methods. */
export interface PlainRoute {
  methods: string[]
  url: string
  schema: FastifySchema & Json
  dtos: DtoShapes
  constraints: RouteOptions['constraints']
  /** OpenAPI's links, by status, where @fastify/swagger takes them. */
  links?: Json
  hasErrorHandler: boolean
  /** Asked late, since a later plugin's `onRoute` hook may hide the route. */
  isHidden(): boolean
  /** What `schema['x-audience']` says, unchecked. It is asked late too. */
  audience(): unknown
  sharedSchemas(): Record<string, unknown>
}

export const audienceKey = 'x-audience'

/** The two ways in which @fastify/swagger lets a route stay out of the document. */
export function hides(schema: object | undefined): boolean {
  const { hide, tags } = (schema ?? {}) as Json
  return Boolean(hide) || (Array.isArray(tags) && tags.includes('X-HIDDEN'))
}

/** The OpenAPI paths of a Fastify URL. An optional last parameter makes two. */
export function pathsOf(url: string): string[] {
  const path = url
    .replace(/::|:([^/(.:?-]+)(?:\((?:[^()\\]|\\.|\((?:[^()\\]|\\.)*\))*\))?/g, (_, name?: string) =>
      name ? `{${name}}` : ':',
    )
    .replace(/^\*$/, '/*')
    .replace(/\*$/, '{*}')
  return path.endsWith('?') ? [path.replace(/\/[^/]*$/, '') || '/', path.slice(0, -1)] : [path || '/']
}
