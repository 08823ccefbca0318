import { sameInEveryCopy } from '../copies/same-in-every-copy.js'

/** What `this.error` and `this.notFound` answer. The `errorFormat` option decides how it is written. */
export interface ErrorBody {
  message: string
}

/** What `this.error(status, message, details)` answers. */
export interface DetailedErrorBody<Details> extends ErrorBody {
  details?: Details
}

/** The headers that `this.json` takes. One whose value is undefined is not sent. */
export type HeaderValues<Names> = { [Name in keyof Names]: string | number | readonly string[] | undefined }

/** What `this.json`, `this.error` and `this.notFound` return. Without a status, the action's own applies. */
export class JsonResponse<
  in out Body,
  in out Status extends number | undefined = undefined,
  out Headers extends object = object,
> {
  constructor(
    readonly body: Body,
    readonly status: Status,
    readonly isError: boolean = false,
    readonly headers?: Headers,
  ) {}
}

sameInEveryCopy(JsonResponse, 'JsonResponse')
