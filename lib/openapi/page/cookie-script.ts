/**
 * A function for the page, which adds to Swagger UI's settings. Browsers drop the Cookie header that "Try it out"
 * writes, so its cookies are set for the one path of the request, until the answer comes. The user's own stay.
 */
export const withCookies = `(config) => {
  let clear = () => {}
  const send = (request) => {
    clear()
    const { origin, pathname } = new URL(request.url, location.href)
    const pairs = (origin === location.origin && request.headers?.Cookie?.split('; ')) || []
    const set = (seconds) => {
      for (const pair of pairs) document.cookie = pair + '; SameSite=Strict; Max-Age=' + seconds + '; Path=' + pathname
    }
    set(10)
    clear = () => set(0)
    return request
  }
  return {
    ...config,
    requestInterceptor: async (request) => send(await (config.requestInterceptor?.(request) ?? request)),
    responseInterceptor: (response) => (clear(), config.responseInterceptor?.(response) ?? response),
  }
}`
