/** An error that an action returns or throws. */
export interface ErrorAnswer {
  kind: 'error'
  status?: number
}
