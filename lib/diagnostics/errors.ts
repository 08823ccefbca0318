import createError from '@fastify/error'

// Every error that stops start-up, or that a method of the app throws.
// Where a message begins with `%s:`, that is file, line and member.

export const InvalidOption = createError('FST_PHALCON_INVALID_OPTION', 'Option "%s" %s')
export const InvalidAttribute = createError('FST_PHALCON_INVALID_ATTRIBUTE', '%s %s')
export const AlreadyRegistered = createError(
  'FST_PHALCON_ALREADY_REGISTERED',
  'The plugin is already registered in this scope, or in one around it. List all controllers in one registration, or give both registrations a scope of their own, side by side, with app.register(async (scope) => …). Neither may stay at the root.',
)
export const NotReady = createError(
  'FST_PHALCON_NOT_READY',
  'The document is not complete until all routes are known. Call app.openapi() after `await app.ready()`.',
)

export const SourceNotFound = createError('FST_PHALCON_SOURCE_NOT_FOUND', 'Cannot read the types of %s: %s')
export const InvalidTsconfig = createError('FST_PHALCON_INVALID_TSCONFIG', 'Cannot use %s: %s')
export const UnreachableValue = createError('FST_PHALCON_UNREACHABLE', '%s: %s is needed at run time, but %s')
export const OutdatedCode = createError(
  'FST_PHALCON_OUTDATED_CODE',
  '%s is older than its source %s, so the types may not be those of the code. Compile again (delete the output first if the compiler skips the file), then run `phalcon-openapi build`.',
)
export const StartUpStalled = createError('FST_PHALCON_START_UP_STALLED', 'Start-up cannot finish: %s')

export const DamagedManifest = createError(
  'FST_PHALCON_DAMAGED_MANIFEST',
  'Cannot use %s: %s. Run `%s` to write it again.',
)
export const NewerManifest = createError(
  'FST_PHALCON_NEWER_MANIFEST',
  'Cannot use %s: its format, %s, is newer than this release. Upgrade fastify-phalcon-openapi, or run `%s` with this release.',
)
export const StaleManifest = createError(
  'FST_PHALCON_STALE_MANIFEST',
  'Cannot use %s: %s has changed since it was written. %s',
)
export const NotInManifest = createError('FST_PHALCON_NOT_IN_MANIFEST', 'The class %s is not in %s. %s')

export const UnresolvedType = createError(
  'FST_PHALCON_UNRESOLVED_TYPE',
  '%s: the type %s cannot be resolved. %s',
)
export const ImplicitAny = createError(
  'FST_PHALCON_IMPLICIT_ANY',
  '%s: it has no type (an implicit any), so it cannot be checked. Declare one, or `unknown` to accept any JSON.',
)
export const NoJsonForm = createError('FST_PHALCON_NO_JSON_FORM', '%s: the type %s has no JSON form. %s')
export const TypeTooLarge = createError('FST_PHALCON_TYPE_TOO_LARGE', '%s: the type %s is too large. %s')
export const InvalidRule = createError('FST_PHALCON_INVALID_RULE', '%s: %s')
export const UnsupportedType = createError('FST_PHALCON_UNSUPPORTED_TYPE', '%s: %s')

export const InvalidAction = createError('FST_PHALCON_INVALID_ACTION', '%s: %s')
export const AmbiguousResponse = createError(
  'FST_PHALCON_AMBIGUOUS_RESPONSE',
  '%s: status %s has two shapes that a value cannot tell apart, %s, so fields could be dropped or leaked. Declare the return type, or give each shape a discriminator such as `kind: "full" as const`.',
)
export const DuplicateRoute = createError(
  'FST_PHALCON_DUPLICATE_ROUTE',
  '%s and %s both answer %s. Rename one, or move it with a route attribute such as @Get(path).',
)
export const DuplicateOperationId = createError(
  'FST_PHALCON_DUPLICATE_OPERATION_ID',
  '%s and %s both have the operationId "%s". Rename one of them.',
)
export const UnknownAudience = createError(
  'FST_PHALCON_UNKNOWN_AUDIENCE',
  '%s names the audience %s, which the `audiences` option does not define. %s',
)
export const InvalidWebhook = createError('FST_PHALCON_INVALID_WEBHOOK', '%s: %s')
export const UnknownSecurityScheme = createError(
  'FST_PHALCON_UNKNOWN_SECURITY_SCHEME',
  '%s: @ApiSecurity names the scheme "%s", which the `security` option does not define. Add it there.',
)
