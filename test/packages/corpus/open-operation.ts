import type { Browser } from 'playwright-core'
import type { Test } from 'tap'
import { openDocs } from '../../harness/open-docs.js'

export interface OpenedOperation {
  /** The time that the page's thread has worked. Unlike the time on the clock, it hardly grows on a busy machine. */
  seconds: number
  /** The body that the page proposes. */
  proposed: object
  complaints: string[]
}

/** Opens the one operation of an app on its docs page, and then the schema of its body. */
export async function openOperation(t: Test, browser: Browser, url: string): Promise<OpenedOperation> {
  const { page, complaints } = await openDocs(t, browser, `${url}/docs`)
  const session = await page.context().newCDPSession(page)
  await session.send('Performance.enable', { timeDomain: 'threadTicks' })

  await page.locator('.opblock-summary-control').click()
  await page.locator('.responses-table .highlight-code').first().waitFor()
  const body = page.locator('.opblock-section-request-body')
  const proposed = JSON.parse(await body.locator('.highlight-code pre').innerText())
  await body.getByRole('tab', { name: 'Schema' }).click()
  await body.locator('.json-schema-2020-12').first().waitFor()

  const { metrics } = await session.send('Performance.getMetrics')
  const seconds = metrics.find(({ name }) => name === 'TaskDuration')!.value
  return {
    seconds,
    proposed,
    complaints: [...complaints, ...(await page.locator('.errors-wrapper').allInnerTexts())],
  }
}
