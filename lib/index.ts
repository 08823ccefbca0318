export type { ApiError } from '../types/api-error.js'
export type { DtoSchema, DtoTypeProvider } from '../types/fastify.js'
export type { int } from '../types/int.js'
export type { Body, Cookie, Header, Path, Principal, Query } from '../types/markers.js'
export type { OpenApiDocument, SecurityScheme } from '../types/openapi.js'
export type { AudienceOptions, Authenticator, DocsOptions, PhalconOpenApiOptions } from '../types/options.js'
export type { Page } from '../types/page.js'
export { ReadOnly, WriteOnly } from './attributes/access-attributes.js'
export {
  ApiAudience,
  ApiDescription,
  ApiIgnore,
  ApiPaginated,
  ApiResponse,
  ApiTag,
} from './attributes/endpoint-attributes.js'
export { Delete, Get, Patch, Post, Put, RouteOptions, RoutePrefix } from './attributes/route-attributes.js'
export {
  Count,
  Email,
  Enum,
  Format,
  Max,
  Min,
  NotBlank,
  Pattern,
  StringLength,
  Url,
} from './attributes/rule-attributes.js'
export { ApiSecurity } from './attributes/security-attribute.js'
export { FileUpload, Validate, ValidateWith } from './attributes/validator-attributes.js'
export { ApiController } from './controller/api-controller.js'
export { HttpError } from './controller/http-error.js'
export type { DetailedErrorBody, ErrorBody, JsonResponse } from './controller/json-response.js'
export { phalconStyleOpenApi, phalconStyleOpenApi as default } from './plugin.js'
