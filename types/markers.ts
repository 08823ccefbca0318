// A marker is its first argument and nothing more, so it vanishes for the checker. It is found in the syntax.
// oxlint-disable no-unused-vars

/**
 * A parameter that comes from a header. Without `Name`, `acceptLanguage` reads `accept-language`.
 *
 * @example
 * createAction(body: CreateOrder, key: Header<string, 'Idempotency-Key'>) {}
 */
export type Header<Value, Name extends string = never> = Value

/**
 * A parameter that comes from a cookie.
 *
 * @example
 * listAction(cart?: Cookie<string>) {}
 */
export type Cookie<Value, Name extends string = never> = Value

/**
 * A parameter that comes from the path.
 *
 * @example
 * followAction(username: Path<string>) {}
 */
export type Path<Value, Name extends string = never> = Value

/**
 * A parameter that comes from the query string. An object gives a value for each field, or with a `Name`
 * is read from `Name[field]`.
 *
 * @example
 * createAction(body: CreateOrder, dryRun: Query<boolean> = false) {}
 */
export type Query<Value, Name extends string = never> = Value

/**
 * A parameter that is the whole body, of one of these media types. Without any, it is JSON, or
 * `application/octet-stream` for a `Buffer` or a stream.
 *
 * @example
 * importAction(csv: Body<string, 'text/csv'>) {}
 */
export type Body<Value, MediaType extends string = never> = Value

/**
 * A parameter that gets what `authenticate` gave for the request.
 *
 * @example
 * meAction(user: Principal<User>) {}
 */
export type Principal<Value> = Value
