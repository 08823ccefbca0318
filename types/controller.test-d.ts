import { ApiController, type ErrorBody, HttpError, type JsonResponse } from 'fastify-phalcon-openapi'

// An app's base classes may define for themselves what the package's have gained.

export class Plain extends ApiController {
  override json<Data, const Status extends number | undefined = undefined>(
    data: Data,
    status?: Status,
  ): JsonResponse<Data, Status> {
    return super.json(data, status)
  }
  override error<const Status extends number>(
    status: Status,
    message: string,
  ): JsonResponse<ErrorBody, Status> {
    return super.error(status, message)
  }
}

export class Coded extends ApiController {
  override error<const Status extends number>(status: Status, message: string, code = 'E') {
    return super.error(status, `${code}: ${message}`)
  }
}

export interface ListedError extends ErrorBody {
  details: string[]
}

export class Explained extends HttpError<400> {
  override get details(): string[] {
    return [this.message]
  }
}

export const left: number | undefined = new Plain().json({ left: 1 }).body.left
export const sku: string | undefined = new ApiController().error(409, 'Short', { sku: 'a' }).body.details?.sku
