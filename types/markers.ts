declare const sourceBrand: unique symbol

/** Carries a marker through aliases. Its one key is optional, so any value of the marked type fits. */
export interface From<Source extends string, Detail extends string> {
  readonly [sourceBrand]?: [Source, Detail]
}

/**
 * A parameter that comes from a header. Without `Name`, `acceptLanguage` reads `accept-language`.
 *
 * @example
 * createAction(body: CreateOrder, key: Header<string, 'Idempotency-Key'>) {}
 */
export type Header<Value, Name extends string = never> = Value & From<'header', Name>

/**
 * A parameter that comes from a cookie.
 *
 * @example
 * listAction(cart?: Cookie<string>) {}
 */
export type Cookie<Value, Name extends string = never> = Value & From<'cookie', Name>

/**
 * A parameter that comes from the path.
 *
 * @example
 * followAction(username: Path<string>) {}
 */
export type Path<Value, Name extends string = never> = Value & From<'path', Name>

/**
 * A parameter that comes from the query string.
 *
 * @example
 * createAction(body: CreateOrder, dryRun: Query<boolean> = false) {}
 */
export type Query<Value, Name extends string = never> = Value & From<'query', Name>

/**
 * A parameter that is the whole body, of one of these media types.
 *
 * @example
 * importAction(csv: Body<string, 'text/csv'>) {}
 */
export type Body<Value, MediaType extends string = never> = Value & From<'body', MediaType>

/**
 * A parameter that gets what `authenticate` gave for the request.
 *
 * @example
 * meAction(user: Principal<User>) {}
 */
export type Principal<Value> = Value & From<'principal', never>
