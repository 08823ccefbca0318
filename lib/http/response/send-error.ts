export type { ErrorFormat } from '../errors/error-body.js'
