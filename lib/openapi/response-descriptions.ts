// The generated client tells responses apart by these descriptions.

/** The `default` of an operation whose own answers are all listed. */
export const otherErrorText = 'Any other error'

/** The one response of a plain route that has no `schema.response`. */
export const undescribedText = 'Not described by the route'
