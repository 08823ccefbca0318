import t from 'tap'
import type { Json } from '../harness/document.js'
import { diffCommand, documentOf, jsonOf, objectOf } from './run-diff.js'

const diff = await diffCommand(t)

const [text, integer] = [{ type: 'string' }, { type: 'integer' }]
const texts = { type: 'array', items: text }
const filter = objectOf({ 'status?': text })
const ok = { description: 'OK' }
const error = { ...ok, ...jsonOf(objectOf({ message: text })) }
const securitySchemes = {
  bearer: { type: 'http', scheme: 'bearer' },
  staff: { type: 'http', scheme: 'bearer' },
  key: { type: 'apiKey', in: 'header', name: 'X-Key' },
}

const operation = (fields: Json = {}) => ({ post: { responses: { 200: ok }, ...fields } })
const api = (fields: Json = {}, root: Json = {}) =>
  documentOf({ '/a': operation(fields) }, {}, { components: { securitySchemes }, ...root })
const query = (...parameters: Json[]) =>
  api({
    parameters: parameters.map((each) => ({
      name: 'q',
      in: 'query',
      ...(!each.content && { schema: text }),
      ...each,
    })),
  })
const body = (content: Json, more = {}) => api({ requestBody: { content, ...more } })
const form = (fields: Json, encoding?: Json) =>
  body({ 'application/x-www-form-urlencoded': { schema: objectOf(fields), encoding } })
const answers = (responses: Json) => api({ responses })
const sends = (content: Json) => answers({ 200: { ...ok, content } })
const headers = (map: Json) => answers({ 200: { ...ok, headers: map } })
const secured = (...security: Json[]) => api({ security })
const scheme = (own: Json, name = 'own') =>
  api({ security: [{ [name]: [] }] }, { components: { securitySchemes: { [name]: own } } })
const oauth = (flows: Json) => scheme({ type: 'oauth2', flows })
const servers = (...urls: string[]) => api({}, { servers: urls.map((url) => ({ url })) })
const webhook = (fields: Json) => documentOf({}, {}, { webhooks: { paid: operation(fields) } })
const payload = (fields: Json) => webhook({ requestBody: jsonOf(objectOf(fields)) })
const withId = (name: string, schema: Json) =>
  documentOf({
    [`/a/{${name}}`]: { parameters: [{ name, in: 'path', required: true, schema }], ...operation() },
  })
const versions = (examples: string[], more: Json[] = []) =>
  query({ name: 'Accept-Version', in: 'header', required: true, schema: { ...text, examples } }, ...more)

const paths = (...names: string[]) => documentOf(Object.fromEntries(names.map((name) => [name, operation()])))
const beside = (document: Json, path: string) => documentOf({ ...document.paths, [path]: operation() })
const uuid = { ...text, format: 'uuid' }
const roles = (...names: string[]) => ({ enum: [0, 1], 'x-enum-varnames': names })

// prettier-ignore
const cases: [title: string, before: Json, after: Json, ...changes: string[]][] = [
  ['documentation', api(), api({ summary: 'A', description: 'B' }, { info: { title: 'New', version: '2' }, tags: [{ name: 'A' }] })],
  ['another path', api(), documentOf({ '/b': operation() }), 'breaks: It is gone.', 'safe: It is new.'],
  ['another method', api(), documentOf({ '/a': { put: operation().post } }), 'breaks: It is gone.', 'safe: It is new.'],
  ['a renamed placeholder', withId('id', integer), withId('key', integer)],
  ['a renamed placeholder of another type', withId('id', text), withId('key', integer), 'breaks path id: It was text, and is now an integer.'],
  ['swapped placeholders', paths('/{from}/{to}'), paths('/{to}/{from}'), 'breaks path from: It has moved: the operation is now POST /{to}/{from}.', 'breaks path to: It has moved: the operation is now POST /{to}/{from}.'],
  ['a lost wildcard', paths('/a/{*}'), paths('/a/{name}'), 'breaks path *: It no longer takes the rest of the path.'],
  ['a new wildcard', paths('/a/{name}'), paths('/a/{*}'), 'safe path name: It now takes the rest of the path.'],
  ['a path that shadows a placeholder', paths('/a/{name}'), paths('/a/{name}', '/a/me'), 'cannot-tell: It is new, and takes requests that went to POST /a/{name}.'],
  ['a path that shadows a wildcard', paths('/a/{*}'), paths('/a/{*}', '/a/{id}/b'), 'cannot-tell: It is new, and takes requests that went to POST /a/{*}.'],
  ['paths that cross', paths('/{x}/b'), paths('/{x}/b', '/a/{y}'), 'cannot-tell: It is new, and takes requests that went to POST /{x}/b.'],
  ['paths that shadow nothing', paths('/a/{name}', '/c/d'), paths('/a/{name}', '/c/d', '/a/me/too', '/b/me', '/c/{id}'), 'safe: It is new.', 'safe: It is new.', 'safe: It is new.'],
  ['a path that is no integer', withId('id', integer), beside(withId('id', integer), '/a/me'), 'safe: It is new.'],
  ['a path that is no UUID', withId('id', uuid), beside(withId('id', uuid), '/a/me'), 'safe: It is new.'],
  ['a path that is an integer', withId('id', integer), beside(withId('id', integer), '/a/0'), 'cannot-tell: It is new, and takes requests that went to POST /a/{id}.'],
  ['an enum written in place, renumbered', query({ schema: roles('User', 'Admin') }), query({ schema: roles('Admin', 'User') }), 'breaks query: The member Admin was 1, and is now 0.', 'breaks query: The member User was 0, and is now 1.'],
  ['a list of words that takes any text', query({ schema: { type: 'array', items: { enum: ['a'] } } }), query({ schema: texts }), 'cannot-tell query q[]: It now takes any text too, so the same text may be read as another value.', 'safe query q[]: Its enum was "a", and it now has none.'],
  ['a flag that takes numbers', query({ schema: { type: 'boolean' } }), query({ schema: { type: ['boolean', 'integer'] } }), 'cannot-tell query q: It now takes a number too, so the same text may be read as another value.', 'safe query q: It was a boolean, and is now an integer or a boolean.'],
  ['a header that takes a list', query({ in: 'header' }), query({ in: 'header', schema: { anyOf: [text, texts] } }), 'cannot-tell request headers q: It now takes a list too, so the same text may be read as another value.', 'safe request headers q: It was text, and is now text or a list.'],
  ["a form's number that takes text", form({ n: integer }), form({ n: { type: ['integer', 'string'] } }), 'cannot-tell request body (application/x-www-form-urlencoded) n: It now takes any text too, so the same text may be read as another value.', 'safe request body (application/x-www-form-urlencoded) n: It was an integer, and is now text or an integer.'],
  ['a number that takes a word', query({ schema: integer }), query({ schema: { anyOf: [integer, { const: 'all' }] } }), 'safe query q: It was an integer, and is now text or an integer.'],
  ['an operation id', api({ operationId: 'a' }), api({ operationId: 'b' }), 'renames: Its operation id was a, and is now b.'],
  ['a tag', api({ tags: ['A'] }), api({ tags: ['B'] }), 'renames: Its first tag was A, and is now B.'],
  ['deprecated', api(), api({ deprecated: true }), 'safe: It is now deprecated.'],
  ['an extension', api(), api({ 'x-limit': 5 }), 'cannot-tell: The field "x-limit" differs, and its meaning is not compared.'],
  ['callbacks', api({ callbacks: { a: {} } }), api(), 'cannot-tell: The field "callbacks" differs, and its meaning is not compared.'],
  ['a dialect', api(), api({}, { jsonSchemaDialect: 'urn:x' }), 'cannot-tell: The field "jsonSchemaDialect" differs, and its meaning is not compared.'],

  ['an optional parameter', api(), query({}), 'safe query q: It is new, and optional.'],
  ['a required parameter', api(), query({ required: true }), 'breaks query q: It is new, and required.'],
  ['a parameter becomes required', query({}), query({ required: true }), 'breaks query q: It is now required.'],
  ['a parameter moves', query({}), query({ in: 'cookie' }), 'breaks query q: It is no longer read: the server drops or refuses it.', 'safe cookies q: It is new, and optional.'],
  ['a default', query({ schema: { default: 20 } }), query({ schema: { default: 10 } }), 'breaks query q: Its default was 20, and is now 10.'],
  ['the case of a header', query({ in: 'header' }), query({ in: 'header', name: 'Q' })],
  ['a parameter as a $ref', query({}), api({ parameters: [{ $ref: '#/components/parameters/Q' }] }, { components: { parameters: { Q: { name: 'q', in: 'query', schema: text } } } })],
  ['a parameter that the rest of the query takes', query({}), query({ name: '*', schema: { type: 'object', additionalProperties: text } }), 'safe query *: It is new, and optional.'],
  ['the usual style, spelled out', query({ schema: texts }), query({ schema: texts, style: 'form', explode: true, allowReserved: false })],
  ['explode of one value', query({}), query({ explode: false })],
  ['explode of a list', query({ schema: texts }), query({ schema: texts, explode: false }), 'breaks query q: It was written as form with explode: true, and is now written as form with explode: false.'],
  ['deepObject to JSON text', query({ schema: filter, style: 'deepObject', explode: true }), query(jsonOf(filter)), 'breaks query q: It was written as deepObject with explode: true, and is now written as application/json.'],
  ['deepObject to JSON text or brackets', query({ schema: filter, style: 'deepObject', explode: true }), query({ ...jsonOf(filter), 'x-brackets': true })],
  ['repeated keys to JSON text or brackets', query({ schema: texts }), query({ ...jsonOf(texts), 'x-brackets': true })],
  ['commas to JSON text or brackets', query({ schema: texts, explode: false }), query({ ...jsonOf(texts), 'x-brackets': true }), 'breaks query q: It was written as form with explode: false, and is now written as application/json or with brackets.'],
  ['JSON text loses its brackets', query({ ...jsonOf(filter), 'x-brackets': true }), query(jsonOf(filter)), 'breaks query q: It was written as application/json or with brackets, and is now written as application/json.'],
  ['a list that gains brackets', query({ schema: texts }), query({ schema: { anyOf: [texts, filter] }, style: 'deepObject', explode: true }), 'safe query q: It was a list, and is now a list or an object.'],
  ['a field of JSON text', query(jsonOf(filter)), query(jsonOf(objectOf({ status: text }))), 'breaks query q.status: It is now required.'],
  ['a value that gains brackets', query({}), query({ schema: { anyOf: [text, filter] }, style: 'deepObject', explode: true }), 'safe query q: It was text, and is now text or an object.'],
  ['allowReserved', query({ allowReserved: true }), query({}), 'cannot-tell query q: The field "allowReserved" differs, and its meaning is not compared.'],
  ['a version', versions(['1.0.0']), versions(['2.0.0']), 'breaks: Version 1.0.0 is gone.', 'safe: Version 2.0.0 is new.'],
  ['merged versions', versions(['1', '2']), versions(['1', '2'], [{}]), 'cannot-tell query q: It is new, and optional. The document merges the versions of this route, so it does not show which one changed.'],

  ['an optional body', api(), body({ 'text/csv': {} }), 'safe request body: It is new, and optional.'],
  ['a required body', api(), body({ 'text/csv': {} }, { required: true }), 'breaks request body: It is new, and required.'],
  ['a body becomes required', body({ 'text/csv': {} }), body({ 'text/csv': {} }, { required: true }), 'breaks request body: It is now required.'],
  ['a body goes', body({ 'text/csv': {} }), api(), 'breaks request body: It is no longer read.'],
  ['a wider media type', body({ 'text/csv': {} }), body({ 'text/*': {} }), 'safe request body: It can now be text/*.'],
  ['a narrower media type', body({ 'text/*': {} }), body({ 'text/csv': {} }), 'breaks request body: It no longer takes text/*.'],
  ['a stricter type within a range', body({ '*/*': {} }), body({ '*/*': {}, 'application/json': { schema: text } }), 'breaks request body: It was any value, and is now text.'],
  ['a list in a form', form({}), form({ 'a?': texts }, { a: { style: 'form', explode: true } }), 'safe request body (application/x-www-form-urlencoded) a: It is new, and optional.'],
  ['the usual encoding, spelled out', form({ a: filter, b: texts }), form({ a: filter, b: texts }, { a: { contentType: 'application/json' }, b: { explode: true } })],
  ['another encoding', form({ a: filter }, { a: { style: 'deepObject', explode: true } }), form({ a: filter }), 'breaks request body (application/x-www-form-urlencoded) a: It was written as deepObject with explode: true, and is now written as application/json.'],

  ['a new success', answers({ 200: ok, default: error }), answers({ 200: ok, 202: ok, default: error }), 'breaks response 202: The status is new, and callers do not expect it.'],
  ['one of two successes goes', answers({ 200: ok, 201: ok }), answers({ 200: ok }), 'safe response 201: The status is no longer listed.'],
  ['the last success goes', answers({ 200: ok, default: ok }), answers({ default: ok }), 'breaks response 200: The status is gone.'],
  ['a status within a range', answers({ '2XX': ok }), answers({ 201: ok }), 'safe response 201: The status is now listed.', 'safe response 2XX: The status is no longer listed.'],
  ['an error that default covered', answers({ 200: ok, default: error }), answers({ 200: ok, 409: error, default: error }), 'safe response 409: The status is now listed.'],
  ['an error unlike default', answers({ 200: ok, default: error }), answers({ 200: ok, 409: { ...ok, ...jsonOf(objectOf({})) }, default: error }), 'breaks response 409 message: It is no longer sent.', 'safe response 409: The status is now listed.'],
  ['an error with no default', api(), answers({ 200: ok, 409: error }), 'cannot-tell response 409: The error is new, and no default response told callers of it.'],
  ['an error becomes another', answers({ 200: ok, 422: error, default: error }), answers({ 200: ok, 400: error, default: error }), 'cannot-tell response 422: The status is gone, and 400 may have taken its place.', 'safe response 400: The status is now listed.'],
  ['a response gains a body', api(), sends({ 'text/csv': {} }), 'safe response 200: It can now be text/csv.'],
  ['a response loses its body', sends({ 'text/csv': {} }), api(), 'breaks response 200: It is no longer sent as text/csv.'],
  ['a second media type', sends({ 'text/csv': {} }), sends({ 'text/csv': {}, 'text/html': {} }), 'cannot-tell response 200: It may now be text/html, perhaps for a caller that does not ask for that.'],
  ['a response within a range', sends({ 'image/*': {} }), sends({ 'image/png': {} })],
  ['the items of a stream', sends({ 'application/jsonl': { 'x-itemSchema': objectOf({ a: text }) } }), sends({ 'application/jsonl': { 'x-itemSchema': objectOf({}) } }), 'breaks response 200 (application/jsonl) items a: It is no longer sent.'],
  ['another response header', headers({ ETag: { schema: text } }), headers({ Age: { schema: text } }), 'breaks response 200 headers etag: It is no longer sent.', 'safe response 200 headers age: It is new.'],
  ['a header becomes optional', headers({ Location: { required: true } }), headers({ location: {} }), 'breaks response 200 headers location: It may now be left out.'],

  ['sign-in', api(), secured({ bearer: [] }), 'breaks security: It needed no sign-in, and now needs bearer.'],
  ['sign-in at the root', api(), api({}, { security: [{ bearer: [] }] }), 'breaks security: It needed no sign-in, and now needs bearer.'],
  ['sign-in moves to the root', secured({ bearer: [] }), api({}, { security: [{ bearer: [] }] })],
  ['an open operation under a secured root', api(), api({ security: [] }, { security: [{ bearer: [] }] })],
  ['optional sign-in', api(), secured({}, { bearer: [] }), 'safe security: It needed no sign-in, and now needs bearer or no sign-in.'],
  ['a scope', secured({ bearer: ['a'] }), secured({ bearer: ['b', 'a'] }), 'breaks security: It needed bearer (a), and now needs bearer (a, b).'],
  ['a second scheme', secured({ bearer: [] }), secured({ bearer: [], key: [] }), 'breaks security: It needed bearer, and now needs bearer and key.'],
  ['a second choice', secured({ bearer: [] }), secured({ key: [] }, { bearer: [] }), 'safe security: It needed bearer, and now needs bearer or key.'],
  ['another scheme that is defined alike', secured({ bearer: [] }), secured({ staff: [] }), 'breaks security: It needed bearer, and now needs staff.'],
  ['another optional scheme', secured({}, { bearer: [] }), secured({}, { key: [] }), 'cannot-tell security: It needed bearer or no sign-in, and now needs key or no sign-in. A caller may no longer be recognised.'],
  ['a renamed scheme', scheme(securitySchemes.key), scheme(securitySchemes.key, 'token'), 'renames security schemes own: It is now named token.'],
  ['a key moves', scheme(securitySchemes.key), scheme({ type: 'apiKey', in: 'query', name: 'key' }), 'breaks security schemes own: It was an API key in the header x-key, and is now an API key in the query key.'],
  ['an OAuth address', oauth({ password: { tokenUrl: '/a', scopes: {} } }), oauth({ password: { tokenUrl: '/b', scopes: { a: '' } } }), 'breaks security schemes own: The tokenUrl of the flow password is no longer /a.'],
  ['an OAuth flow', oauth({ password: { tokenUrl: '/a' } }), oauth({}), 'breaks security schemes own: The flow password is gone.'],

  ['the usual server, spelled out', api(), servers('/')],
  ['another server', servers('/v1'), servers('/v2'), 'breaks servers: The server /v1 is gone.', 'safe servers: The server /v2 is new.'],
  ['a server gains its host', servers('/v1/'), servers('https://example.com/v1'), 'cannot-tell servers: /v1 is now https://example.com/v1, which may be the same address.', 'safe servers: The server https://example.com/v1 is new.'],
  ["an operation's own server", api(), api({ servers: [{ url: '/b' }] }), 'breaks servers: The server / is gone.', 'safe servers: The server /b is new.'],

  ['a webhook goes', webhook({}), documentOf({}), 'breaks: It is gone.'],
  ['a payload gains a field', payload({}), payload({ a: text }), 'safe payload a: It is new.'],
  ['a payload loses a field', payload({ a: text }), payload({}), 'breaks payload a: It is no longer sent.'],
  ['a payload gains a value', payload({ a: { enum: [1] } }), payload({ a: { enum: [1, 2] } }), 'breaks payload a: It can now be 2.'],
  ['a webhook loses its signature', webhook({ parameters: [{ name: 'Signature', in: 'header' }] }), webhook({}), 'breaks request headers signature: It is no longer sent.'],
  ['a webhook wants another answer', webhook({}), webhook({ responses: { 204: ok } }), 'breaks response 200: The status is gone.', 'safe response 204: The status is now listed.'],
]

t.test('each part of an operation is compared as a caller sees it', async (t) => {
  for (const [title, before, after, ...expected] of cases) {
    const changes = await diff(before, after)
    const lines = changes.map(
      ({ verdict, place, path, message }) =>
        `${[verdict, place, path].filter(Boolean).join(' ')}: ${message}`,
    )
    t.strictSame(lines, expected, title)
  }
})

t.test('an id stays through unrelated edits, and differs for another change at its place', async (t) => {
  const idOf = async (before: Json, after: Json): Promise<string> =>
    (await diff(before, after)).find(({ path, operation }) => path === 'q' && operation === 'POST /a')!.id
  const limited = (maxLength: number, ...more: Json[]) => query(...more, { schema: { ...text, maxLength } })
  const id = await idOf(limited(9), limited(5))
  t.match(id, /^[\da-f]{12}$/)

  const edited = limited(5, { name: 'other', required: true })
  edited.paths = { '/first': operation(), ...edited.paths }
  t.equal(await idOf(limited(9), edited), id)
  t.equal(await idOf(limited(9, { name: 'other', required: true }), edited), id)

  const others = [
    limited(4),
    query({ schema: integer }),
    query({ schema: texts }),
    api(),
    ...[1, 2].map((value) => query({ schema: { ...text, maxLength: 9, 'x-a': value } })),
  ]
  const ids = new Set([id])
  for (const after of others) ids.add(await idOf(limited(9), after))
  t.equal(ids.size, 1 + others.length)
})
