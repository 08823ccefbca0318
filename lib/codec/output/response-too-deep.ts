import createError from '@fastify/error'

/** Like `JSON.stringify`, a serializer uses the call stack for each level of a value. */
export const ResponseTooDeep = createError(
  'FST_PHALCON_RESPONSE_TOO_DEEP',
  'The response is nested too deeply to be written, or a plain object in it contains itself. Break the cycle, or send the nodes as a flat list with ids.',
)
