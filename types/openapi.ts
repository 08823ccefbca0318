/** An entry of the document's `servers`. */
export interface OpenApiServer {
  url: string
  description?: string
  variables?: Record<string, { default: string; enum?: readonly string[]; description?: string }>
}

interface OAuthFlow {
  authorizationUrl?: string
  tokenUrl?: string
  refreshUrl?: string
  scopes: Record<string, string>
}

/** An OpenAPI security scheme. */
export type SecurityScheme = { description?: string } & (
  | { type: 'http'; scheme: string; bearerFormat?: string }
  | { type: 'apiKey'; name: string; in: 'header' | 'query' | 'cookie' }
  | {
      type: 'oauth2'
      flows: Partial<Record<'implicit' | 'password' | 'clientCredentials' | 'authorizationCode', OAuthFlow>>
    }
  | { type: 'openIdConnect'; openIdConnectUrl: string }
  | { type: 'mutualTLS' }
)

/** What the document's `info` holds beside its title, version and description. */
export interface OpenApiInfo {
  summary?: string
  contact?: { name?: string; url?: string; email?: string }
  license?: { name: string; identifier?: string; url?: string }
  termsOfService?: string
}

export interface ExternalDocs {
  url: string
  description?: string
}

export interface OpenApiTag {
  name: string
  description?: string
  externalDocs?: ExternalDocs
}

type JsonObject = Record<string, unknown>

/** The OpenAPI 3.1 document, as plain JSON. */
export interface OpenApiDocument {
  openapi: string
  info: { title: string; version: string; description?: string } & OpenApiInfo
  servers?: OpenApiServer[]
  security?: Record<string, string[]>[]
  tags?: OpenApiTag[]
  externalDocs?: ExternalDocs
  paths: Record<string, Record<string, JsonObject>>
  /** By the name of the event, and then by method. */
  webhooks?: Record<string, Record<string, JsonObject>>
  components: { schemas: Record<string, JsonObject>; securitySchemes?: Record<string, SecurityScheme> }
}
