import type { Json } from '../harness/document.js'

/** Sends `POST /users` over real HTTP, with a form or any value as JSON. Gives the status and the parsed body. */
export async function call(
  { origin, scheme = 'Bearer' }: { origin: string; scheme?: string },
  request: string,
  body?: unknown,
  token?: string,
): Promise<[status: number, body: Json]> {
  const [method, path] = request.split(' ')
  const isJson = body !== undefined && !(body instanceof FormData)
  const response = await fetch(origin + path, {
    method,
    headers: {
      ...(isJson && { 'content-type': 'application/json' }),
      ...(token && { authorization: `${scheme} ${token}` }),
    },
    body: isJson ? JSON.stringify(body) : (body as FormData | undefined),
  })
  const text = await response.text()
  return [response.status, text === '' ? undefined : JSON.parse(text)]
}

export function refusal(...errors: string[]) {
  return [422, { code: 422, message: 'Validation failed', errors }]
}
