import { badArgument } from './bad-argument.js'
import { defineRule } from './define-rule.js'
import { formats } from './formats.js'
import type { Rule } from './rule.js'

const SCHEME_AND_HOST = /^[^:/?#]+:\/\/(?:[^/?#@]*@)?(?:\[[^\]]+\]|[^/?#@:]+)(?::\d*)?(?:[/?#]|$)/u

export function email(message?: string, allowUTF8 = false): Rule {
  const name = allowUTF8 ? 'idn-email' : 'email'
  return defineRule('email', {
    target: 'string',
    keywords: { format: name },
    test: formats[name]!,
    template: message,
  })
}

export function url(message?: string): Rule {
  return defineRule('url', {
    target: 'string',
    keywords: { format: 'uri', pattern: SCHEME_AND_HOST.source.replaceAll('\\/', '/') },
    test: (text) => formats.uri!(text) && SCHEME_AND_HOST.test(text),
    template: message,
  })
}

export function format(name: string, message?: string): Rule {
  if (name === 'email') return email(message)
  if (name === 'url') return url(message)
  const known = name === 'datetime' ? 'date-time' : name
  if (typeof known !== 'string' || !Object.hasOwn(formats, known)) {
    throw badArgument('format', `one of ${Object.keys(formats).join(', ')}`, name)
  }
  return defineRule('format', {
    target: 'string',
    keywords: { format: known },
    test: formats[known]!,
    placeholders: { format: known },
    template: message,
  })
}
