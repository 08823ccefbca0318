/**
 * What a schema library made of a value that it accepted. It takes that value's place in the request's JSON, so that
 * the hydrator hands it to the action as it is.
 */
export class LibraryOutput {
  constructor(readonly value: unknown) {}
}
