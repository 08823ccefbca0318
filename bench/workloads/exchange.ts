/** A request and the answer that it must get. */
export interface Exchange {
  title: string
  path: string
  /** GET by default, or POST where there is a body. */
  method?: 'PUT' | 'DELETE'
  body?: string
  status: number
  /** Left out where the apps may word the answer differently. */
  answer?: unknown
}

export function methodOf({ method, body }: Pick<Exchange, 'method' | 'body'>): string {
  return method ?? (body === undefined ? 'GET' : 'POST')
}
