import helmet from '@fastify/helmet'
import { ApiSecurity, NotBlank } from 'fastify-phalcon-openapi'
import t, { type Test } from 'tap'
import { refusal } from '../../examples/call.js'
import { type Setup, startApp } from '../../harness/start-app.js'
import { launchBrowser, openDocs } from './open-docs.js'
import { startStrippingProxy } from './stripping-proxy.js'
import { authorize, execute, tryOut } from './swagger-ui.js'

export class Note {
  @NotBlank() text!: string
}

export class NoteController {
  /**
   * Ends with </script><script>alert('summary')</script>
   *
   * Before </script><script>alert('description')</script> and after.
   */
  @ApiSecurity('bearerAuth')
  createAction(body: Note) {
    return body
  }
}

const browser = await launchBrowser(t)

async function serve(t: Test, options: object, setup?: Setup): Promise<string> {
  const common = {
    controllers: [NoteController],
    security: { bearerAuth: { type: 'http', scheme: 'bearer' } },
    authenticate: { bearerAuth: (request) => request.headers.authorization === 'Bearer open-sesame' },
  }
  return (await startApp(t, { ...common, ...options }, setup)).listen({ host: '127.0.0.1', port: 0 })
}

async function assertUsable(t: Test, url: string, prefix = '') {
  const { page, complaints } = await openDocs(t, browser, url)
  await authorize(page, 'open-sesame')
  const create = await tryOut(page, 'POST /notes')
  t.strictSame(await execute(create, { text: 'Hello' }), [201, { text: 'Hello' }])
  t.strictSame(await execute(create, { text: ' ' }), refusal('text must not be blank'))
  t.strictSame(complaints, [`422 ${prefix}/notes`])
  return page
}

t.test('behind a proxy that strips /shop', async (t) => {
  const proxy = await startStrippingProxy(t, '/shop', await serve(t, { docs: { publicPrefix: '/shop' } }))
  for (const path of [
    '/shop/docs',
    '/shop/docs/',
    '/shop/api/docs',
    '/shop/docs/?from=mail',
    '/shop/docs?to=/',
  ])
    await t.test(path, async (t) => void (await assertUsable(t, proxy + path, '/shop')))
})

t.test('the address under the title is that of the real document', async (t) => {
  const origin = await serve(t, {})
  const { page } = await openDocs(t, browser, `${origin}/docs`)
  const link = page.locator('.info a:has(.url)')
  t.equal((await link.innerText()).trim(), `${origin}/docs/json`)
  const linked = await fetch((await link.getAttribute('href'))!)
  t.strictSame(await linked.json(), await (await fetch(`${origin}/api/openapi.json`)).json())
})

t.test("with helmet's defaults", async (t) => {
  const origin = await serve(t, {}, { before: (app) => app.register(helmet) })
  t.match((await fetch(`${origin}/docs`)).headers.get('content-security-policy'), "script-src 'self'")
  await assertUsable(t, `${origin}/docs`)
})

t.test('markup in a title or a docblock runs nothing', async (t) => {
  const title = `</title></script><script>alert('title')</script> & Co`
  const page = await assertUsable(t, `${await serve(t, { title })}/docs`)
  t.equal(await page.title(), title)
  t.match(await page.locator('.info .title').innerText(), title)
  t.equal(
    await page.locator('.opblock-summary-description').innerText(),
    "Ends with </script><script>alert('summary')</script>",
  )
  t.match(await page.locator('.opblock-description').innerText(), /Before.*and after/s)
})
