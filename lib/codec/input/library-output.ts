/** Stands in a request's JSON for a value that a schema library has accepted, and holds the library's output. */
export class LibraryOutput {
  constructor(readonly value: unknown) {}
}
