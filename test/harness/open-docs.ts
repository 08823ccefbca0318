import type { Browser, Page } from 'playwright-core'
import type { Test } from 'tap'

export interface DocsPage {
  page: Page
  /** Console errors, exceptions, dialogs and requests to other origins. The browser's line for a 4xx is its status and path. */
  complaints: string[]
}

/** Opens a docs page, and waits until it shows its operations. */
export async function openDocs(t: Test, browser: Browser, url: string): Promise<DocsPage> {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 } })
  t.teardown(() => page.close())
  page.setDefaultTimeout(60_000)
  const complaints: string[] = []
  page.on('console', (message) => {
    if (message.type() !== 'error') return
    const status = /^Failed to load resource: .* status of (4\d\d)/.exec(message.text())?.[1]
    complaints.push(status ? `${status} ${new URL(message.location().url).pathname}` : message.text())
  })
  page.on('pageerror', (error) => complaints.push(String(error)))
  page.on('dialog', (dialog) => (complaints.push(`Dialog: ${dialog.message()}`), dialog.dismiss()))
  await page.route(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => (complaints.push(`Request to ${route.request().url()}`), route.abort()),
  )
  await page.goto(url)
  await page.locator('.opblock').first().waitFor()
  return { page, complaints }
}
