import type { ApiDocument } from '../../diff/document/api-document.js'
import type { JsonObject } from '../../diff/document/json.js'
import { formType, multipartType } from '../../routing/inputs/media-types.js'
import { isJsonType } from '../../routing/outputs/media-types.js'
import {
  type ClientField,
  type ClientType,
  type ObjectType,
  objectsOf,
  reachableFrom,
} from './client-type.js'
import { unstyledParameter } from './client-warnings.js'
import { docsOf } from './docs-of.js'
import {
  type FieldStyles,
  formStyles,
  queryStyle,
  headerStyle,
  ifOptional,
  lacksStyle,
} from './field-styles.js'
import type { ListedOperation } from './list-operations.js'
import type { TypeReader } from './type-reader.js'

export interface ClientInputs {
  path: ClientField[]
  query: ObjectType
  queryStyles: FieldStyles
  headers: ClientField[]
  headerStyles: FieldStyles['byName']
  cookieNames: string[]
  body: ClientBody | undefined
}

export type ClientBody = { isRequired: boolean; docs: string } & (
  | { form: 'json' | 'rawJson'; type: ClientType; mediaType: string }
  | { form: 'urlencoded' | 'multipart'; type: ClientType; styles: FieldStyles }
  | { form: 'raw'; mediaTypes: string[]; takesText: boolean }
)

export function readInputs(listed: ListedOperation, document: ApiDocument, types: TypeReader): ClientInputs {
  const parametersIn = (where: string): JsonObject[] => listed.parameters.filter((each) => each.in === where)
  const fieldOf = (parameter: JsonObject): ClientField => {
    const [media] = document.entries(parameter.content, `a parameter of ${listed.place}`)
    const schema = media ? (media[1] as JsonObject).schema : parameter.schema
    const place = `${listed.place} ${parameter.in}`
    return types.readField(String(parameter.name), schema, parameter.required === true, place, parameter)
  }

  const query: ObjectType = { kind: 'object', fields: [] }
  const queryStyles: FieldStyles = { byName: new Map(), others: 'repeated' }
  for (const parameter of parametersIn('query')) {
    const field = fieldOf(parameter)
    // This is how the document shows a `Record` that is the whole query string.
    const others = field.name === '*' ? objectsOf(field.type)[0]?.others : undefined
    if (others) {
      query.others = others
      queryStyles.others = queryStyle(objectsOf(others).length > 0 ? { style: 'deepObject' } : {}, others)
    } else {
      if (lacksStyle(parameter, field.type))
        types.warn(unstyledParameter(`${listed.place} query.${field.name}`))
      query.fields.push(field)
      queryStyles.byName.set(field.name, ifOptional(queryStyle(parameter, field.type), field))
    }
  }
  const headers = parametersIn('header').map(fieldOf)
  return {
    path: parametersIn('path').map(fieldOf),
    query,
    queryStyles,
    headers,
    headerStyles: new Map(headers.map((field) => [field.name, headerStyle(field)])),
    cookieNames: parametersIn('cookie').map(({ name }) => String(name)),
    body: readBody(listed, document, types),
  }
}

/** Of several media types, the client sends the one that carries most: a form with files, or else JSON. */
export function readBody(
  listed: ListedOperation,
  document: ApiDocument,
  types: TypeReader,
): ClientBody | undefined {
  const place = `${listed.place} body`
  const body = document.object(listed.operation.requestBody ?? {}, place)
  const all = document.entries(body.content, place).map(([mediaType, value]) => {
    const { schema, encoding, 'x-raw': isRaw } = document.object(value, place)
    const isBinary = (schema as JsonObject | undefined)?.format === 'binary'
    return { mediaType, type: types.read(schema, place), encoding, isBinary, isRaw }
  })
  if (all.length === 0) return undefined
  const common = { isRequired: body.required === true, docs: docsOf(body) }

  const structured = all.filter(({ isBinary }) => !isBinary)
  const json = structured.find(({ mediaType }) => isJsonType(mediaType) && !mediaType.includes('*'))
  const urlencoded = structured.find(({ mediaType }) => mediaType === formType)
  const multipart = structured.find(({ mediaType }) => mediaType === multipartType)
  const hasFiles = multipart && [...reachableFrom([multipart.type])].some(({ kind }) => kind === 'file')
  if (json && !hasFiles)
    return { ...common, form: json.isRaw ? 'rawJson' : 'json', type: json.type, mediaType: json.mediaType }

  const chosen = hasFiles ? multipart : (urlencoded ?? multipart)
  if (chosen) {
    const form = chosen === multipart ? 'multipart' : 'urlencoded'
    return { ...common, form, type: chosen.type, styles: formStyles(chosen.type, chosen.encoding) }
  }
  const mediaTypes = all.map(({ mediaType }) => mediaType)
  return { ...common, form: 'raw', mediaTypes, takesText: structured.length > 0 }
}
