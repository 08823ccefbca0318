import { HttpError, type int } from 'fastify-phalcon-openapi'

export class NoSuchShow extends Error {}

export interface Booking {
  show: string
  seats: int
}

function book({ show, seats }: Booking) {
  if (show !== 'Tosca') throw new NoSuchShow(`${show} is not on`)
  if (seats > 4) throw new HttpError(409, 'Too few seats', { details: { left: 4 } })
  if (seats > 2) throw new HttpError(402, 'Too little credit', { details: { due: '12.50' } })
  return { seats }
}

export class TicketController {
  createAction(body: Booking) {
    return book(body)
  }
}
