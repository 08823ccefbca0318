/** From the worst to the mildest. */
export const verdicts = ['breaks', 'cannot-tell', 'renames', 'safe'] as const
export type Verdict = (typeof verdicts)[number]

export interface Change {
  /** The same for the same change, whatever else has changed. */
  id: string
  verdict: Verdict
  /** Such as `POST /orders` or `webhook order.paid`. It is null for a change to the whole document. */
  operation: string | null
  /** Such as `request body`, `query` or `response 200`. It is empty for the operation itself. */
  place: string
  /** The field, such as `items[].sku`. It is empty for the place itself. */
  path: string
  message: string
}

/** Whether a change fails the command, unless it is accepted. */
export function mayBreakCallers({ verdict }: Change): boolean {
  return verdict === 'breaks' || verdict === 'cannot-tell'
}
