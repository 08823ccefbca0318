import type { Warning } from '../../diagnostics/warnings.js'

/** Only the `client` command gives these, so `strict` makes no errors of them. Each has a row in docs/warnings.md. */
export interface ClientWarning extends Pick<Warning, 'place' | 'problem' | 'fix'> {
  code: 'UNTYPED_SCHEMA' | 'UNSTYLED_PARAMETER'
}

export type WarnOfClient = (warning: ClientWarning) => void

/** `cause` is what the schema has, such as `the keyword "not"`. */
export function untypedSchema(place: string, cause: string): ClientWarning {
  return {
    code: 'UNTYPED_SCHEMA',
    place,
    problem: `its schema has ${cause}, so the client types it as \`unknown\`.`,
    fix: 'Give the schema a `type`, or an `anyOf` of schemas that have one.',
  }
}

export function unstyledParameter(place: string): ClientWarning {
  return {
    code: 'UNSTYLED_PARAMETER',
    place,
    problem:
      "it is an object with no style. The client sends it in brackets, which Fastify's own parser ignores.",
    fix: "Give the app a `querystringParser` such as qs, and the route's `querystring` schema `style: 'deepObject'`.",
  }
}
