import type { Access } from '../routing/access.js'
import type { OperationDetails } from '../routing/read-details.js'
import type { WriteOnlyMarks } from '../schema/marks/write-only-marks.js'
import type { Shape } from '../schema/shape/shape.js'

/** One field of the `webhooks` class. Both its body and its part of the document are made from this alone. */
export interface Webhook extends OperationDetails, Pick<Access, 'securityChoices'> {
  /** Such as `order.paid`. */
  name: string
  payload: Shape
  /** From the field's `@example` tags. */
  examples?: unknown[]
  /** Tells the write-only fields of the values that it sends. */
  marks: WriteOnlyMarks
}
