import type { OpenApiDocument } from '../../../types/openapi.js'
import { cutLargeSchemas } from './cut-large-schemas.js'
import { addErrorExamples } from './error-examples.js'
import { addRecursiveExamples } from './recursive-examples.js'
import { withSamples } from './with-samples.js'

/** The copy of a document that the docs page reads. */
export function pageCopyOf(document: OpenApiDocument): OpenApiDocument {
  const copy = withSamples(document)
  addErrorExamples(copy)
  cutLargeSchemas(copy)
  addRecursiveExamples(copy)
  return copy
}
