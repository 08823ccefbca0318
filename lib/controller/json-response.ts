/** What `this.error` and `this.notFound` answer. The `errorFormat` option decides how it is written. */
export interface ErrorBody {
  message: string
}

/** What `this.json`, `this.error` and `this.notFound` return. Without a status, the action's own applies. */
export class JsonResponse<in out Body, in out Status extends number | undefined = undefined> {
  constructor(
    readonly body: Body,
    readonly status: Status,
    readonly isError: boolean = false,
  ) {}
}
