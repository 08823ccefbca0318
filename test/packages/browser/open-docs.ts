import { type Browser, chromium } from 'playwright-core'
import type { Test } from 'tap'
import { chromiumOptions } from '../../harness/chromium-options.js'

export { type DocsPage, openDocs } from '../../harness/open-docs.js'

export async function launchBrowser(t: Test): Promise<Browser> {
  const browser = await chromium.launch(chromiumOptions())
  t.teardown(() => browser.close())
  return browser
}
