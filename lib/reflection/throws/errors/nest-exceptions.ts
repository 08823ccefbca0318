import type { ErrorClass } from '../possible-throw.js'

/** NestJS's exceptions set their status in code that is not read, and their types do not show it. */
const statuses: Record<string, number> = {
  BadRequestException: 400,
  UnauthorizedException: 401,
  ForbiddenException: 403,
  NotFoundException: 404,
  MethodNotAllowedException: 405,
  NotAcceptableException: 406,
  RequestTimeoutException: 408,
  ConflictException: 409,
  GoneException: 410,
  PreconditionFailedException: 412,
  PayloadTooLargeException: 413,
  UnsupportedMediaTypeException: 415,
  ImATeapotException: 418,
  MisdirectedException: 421,
  UnprocessableEntityException: 422,
  InternalServerErrorException: 500,
  NotImplementedException: 501,
  BadGatewayException: 502,
  ServiceUnavailableException: 503,
  GatewayTimeoutException: 504,
  HttpVersionNotSupportedException: 505,
}

/** The key of a package's class begins with the path of its file. */
function isFromNest({ key }: ErrorClass): boolean {
  return key.includes('/@nestjs/common/')
}

/** The status of the nearest of NestJS's exceptions among an error's classes. */
export function nestStatus(classes: ErrorClass[]): number | undefined {
  const nearest = classes.find(isFromNest)
  return nearest && statuses[nearest.name]
}

/** The base of them all takes its status as an argument: `new HttpException('Pay first', 402)`. */
export function isNestHttpException(errorClass: ErrorClass | undefined): boolean {
  return errorClass?.name === 'HttpException' && isFromNest(errorClass)
}
