import createClient from 'openapi-fetch'
import type { operations, paths } from './generated/openapi-typescript/tickets.js'

type Responses = operations['createTicket']['responses']
type BodyOf<Status extends keyof Responses> = Responses[Status]['content']['application/json']

function is<Status extends keyof Responses>(
  status: Status,
  response: Response,
  _error: unknown,
): _error is BodyOf<Status> {
  return response.status === status
}

export async function bookTickets(baseUrl: string, show: string, seats: number): Promise<string> {
  const { data, error, response } = await createClient<paths>({ baseUrl }).POST('/tickets', {
    body: { show, seats },
  })
  const body: unknown = error
  if (is(402, response, body)) return `${body.details.due.padStart(6)} due`
  if (is(409, response, body)) return `${body.details.left.toFixed()} left`
  if (is(422, response, body)) return body.errors.join()
  if (is(404, response, body)) return body.message
  return `${data?.seats} booked`
}

// Compiled and never run.
export function mistakes(unpaid: BodyOf<402>, missing: BodyOf<404>) {
  return [
    // @ts-expect-error those are the details of a 409
    unpaid.details.left,
    // @ts-expect-error a 404 has no details
    missing.details,
    // @ts-expect-error nothing throws a 403
    (body: BodyOf<403>) => body,
  ]
}
