/** The property of a thrown error that holds the `errors` of its 422 answer, as a `string[]`. */
export const errorTexts = Symbol.for('fastify-phalcon-openapi.errors')
