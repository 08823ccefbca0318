import type { FastifyInstance, RouteOptions } from 'fastify'
import type { Operation } from '../routing/operation.js'
import { inspectApp, type SeenRoute } from './inspect-app.js'

type RouteRow = [verb: string, path: string, action: string, security: string]

/** Found by its description, since the app may run another copy of this package. */
function operationOf({ config = {} }: RouteOptions): Operation | undefined {
  const key = Object.getOwnPropertySymbols(config).find(({ description }) => description === 'operation')
  return key && (config as Record<symbol, Operation>)[key]
}

const scheme = (name: string, scopes: string[]): string =>
  scopes.length > 0 ? `${name}(${scopes.join(', ')})` : name

function securityOf(route: RouteOptions): string {
  const declared = (route.schema ?? {}) as { security?: Record<string, string[]>[] }
  const security = operationOf(route)?.securityChoices ?? declared.security ?? []
  const choices = security.map((choice) =>
    Object.entries(choice).map(([name, scopes]) => scheme(name, scopes)),
  )
  return choices.map((choice) => choice.join(' and ') || 'none').join(' or ')
}

function rowsOf(routes: SeenRoute[]): RouteRow[] {
  const getHandlers = new Set(
    routes.flatMap(({ route }) => ([route.method].flat().includes('GET') ? route.handler : [])),
  )
  return routes
    .filter(({ route }) => !(route.method === 'HEAD' && getHandlers.has(route.handler)))
    .filter(({ route, scope }) => !((route.schema as { hide?: boolean })?.hide && isInDocsScope(scope)))
    .flatMap(({ route }) => {
      const path = route.url.replace(/::|:(\w+)/g, (_match, name?: string) => (name ? `{${name}}` : ':'))
      const action = operationOf(route)?.name ?? '(plain route)'
      return [route.method].flat().map((verb): RouteRow => [verb, path, action, securityOf(route) || '-'])
    })
    .sort((a, b) => (a[1] === b[1] ? 0 : a[1] < b[1] ? -1 : 1))
}

/** The document, the page and its files would bury the app's own routes. */
function isInDocsScope(scope: FastifyInstance | null): boolean {
  if (!scope?.pluginName) return false
  return /^documentation(?: -> |$)/.test(scope.pluginName) || isInDocsScope(Object.getPrototypeOf(scope))
}

export async function printRoutes(module: string): Promise<void> {
  const table = [
    ['VERB', 'PATH', 'ACTION', 'SECURITY'],
    ...(await inspectApp(module, (_app, routes) => rowsOf(routes))),
  ]
  const widths = table[0]!.map((_, column) => Math.max(...table.map((row) => row[column]!.length)))
  console.log(
    table
      .map((row) =>
        row
          .map((cell, column) => cell.padEnd(widths[column]!))
          .join('  ')
          .trimEnd(),
      )
      .join('\n'),
  )
}
