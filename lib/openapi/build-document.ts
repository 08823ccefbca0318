import type { OpenApiDocument } from '../../types/openapi.js'
import type { Audience } from '../options/audiences.js'
import type { Settings } from '../options/settings.js'
import { publishedKeywords } from '../schema/typebox/to-typebox.js'
import { Components } from './components.js'
import { describeSecuritySchemes } from './describe-security-schemes.js'
import { describeTags } from './describe-tags.js'
import type { DocumentContext } from './document-context.js'
import { bodyKeywords, documentSchemaOptions } from './document-schema-options.js'
import type { Endpoint } from './endpoints.js'
import { Paths } from './paths.js'
import { asPlainJson, transformed } from './transform-document.js'

/** The document of one audience. It is made from that audience's endpoints alone, so it has no component of another's. */
export function buildDocument(
  endpoints: Endpoint[],
  audience: Audience,
  settings: Settings,
): OpenApiDocument {
  const { version, info, externalDocs, servers } = settings
  const { title, description } = audience
  const shown = endpoints.filter((endpoint) => isFor(audience, endpoint) && !endpoint.isHidden)
  const ofOthers = endpoints.filter((endpoint) => !isFor(audience, endpoint))

  const components = new Components()
  const context: DocumentContext = {
    components,
    settings,
    schemaOptions: documentSchemaOptions(components, publishedKeywords, true),
    bodySchemaOptions: documentSchemaOptions(components, bodyKeywords),
  }
  const paths = new Paths()
  for (const endpoint of shown) endpoint.addTo(paths, context)

  const document = {
    openapi: '3.1.0',
    info: { title, version, description, ...info },
    externalDocs,
    // `/` and no security are what OpenAPI assumes anyway, but linters want both said.
    servers: servers ?? [{ url: publicPrefixOf(audience, settings) || '/' }],
    security: [],
    tags: describeTags(settings.tags, shown, ofOthers),
    ...paths.finish(),
    components: {
      schemas: components.finish(),
      securitySchemes: describeSecuritySchemes(settings.security, shown, ofOthers),
    },
  }
  return transformed(asPlainJson(document), settings, audience.name)
}

function isFor({ name }: Audience, { audiences }: Endpoint): boolean {
  return audiences.length === 0 || (name !== undefined && audiences.includes(name))
}

/** An audience with no page is behind the same proxy as the main document. */
function publicPrefixOf(audience: Audience, { audiences: [main] }: Settings): string {
  const docs = audience.docs || main!.docs
  return docs ? docs.publicPrefix : ''
}
