import type { FastifyRequest } from 'fastify'
import type { ResponseFilter } from '../../codec/output/filter/response-filter.js'
import { warnOnce } from '../../diagnostics/warn-once.js'
import type { WriteOnlyMarks } from '../../schema/marks/write-only-marks.js'

/** The filter for one value that is sent in answer to a request. Its warnings name the route. */
export function filterFor(request: FastifyRequest, marks: WriteOnlyMarks): ResponseFilter {
  return { marks, warn: (code, problem) => warnOnce(request, `FST_PHALCON_${code}`, problem) }
}
