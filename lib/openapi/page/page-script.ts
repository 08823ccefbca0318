import { withCookies } from './cookie-script.js'
import { resolvingOnePath } from './resolver-script.js'

/** The query with which the page asks for the copy of the document that has sample values. */
export const samplesQuery = 'samples'

/**
 * Runs before Swagger UI starts.
 * The page loads that copy, but the address under its title stays the real document's.
 */
export const pageScript = `{
  const start = window.SwaggerUIBundle
  const realAddress = (url) => () => ({
    wrapComponents: {
      InfoUrl: (Original, { React }) => (props) => React.createElement(Original, { ...props, url }),
    },
  })
  const withCookies = ${withCookies}
  const resolvingOnePath = ${resolvingOnePath}
  const withSamples = (config) =>
    start({ ...withCookies(config), url: config.url + '?${samplesQuery}', plugins: [...config.plugins, realAddress(config.url), resolvingOnePath] })
  window.SwaggerUIBundle = Object.assign(withSamples, start)
}
`
