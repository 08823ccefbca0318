import type { AddressInfo } from 'node:net'
import { ValidateError } from '@tsoa/runtime'
import express, { type ErrorRequestHandler } from 'express'
import { RegisterRoutes } from './generated/routes.js'

const answerInvalid: ErrorRequestHandler = (error, _request, response, next) => {
  if (!(error instanceof ValidateError)) return next(error)
  response.status(422).json({ code: 422, message: 'Validation failed', errors: error.fields })
}

const app = express()
// The other apps do not hash their answers either.
app.disable('etag')
app.use(express.json({ limit: '1mb' }))
RegisterRoutes(app)
app.use(answerInvalid)

const server = app.listen(0, '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)
})
