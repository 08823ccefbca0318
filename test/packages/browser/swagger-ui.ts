import type { Locator, Page } from 'playwright-core'
import type { Json } from '../../harness/document.js'

/** Opens `POST /users` and presses "Try it out". */
export async function tryOut(page: Page, route: string): Promise<Locator> {
  const [method, path] = route.split(' ') as [string, string]
  const operation = page.locator(`.opblock-${method.toLowerCase()}`, {
    has: page.locator(`[data-path="${path}"]`),
  })
  await operation.locator('.opblock-summary-control').click()
  await operation.getByRole('button', { name: 'Try it out' }).click()
  return operation
}

/** Presses "Execute", with the body that the page proposes unless one is given. Gives the answer as the page shows it. */
export async function execute(operation: Locator, body?: unknown): Promise<[status: number, body: Json]> {
  if (body !== undefined) await operation.locator('textarea.body-param__text').fill(JSON.stringify(body))
  await operation.getByRole('button', { name: 'Execute' }).click()
  const answer = operation.locator('.live-responses-table .response')
  const status = Number.parseInt(await answer.locator('.response-col_status').innerText())
  const [text] = await answer.locator('.highlight-code pre').allInnerTexts()
  await operation.getByRole('button', { name: 'Clear' }).click()
  await answer.waitFor({ state: 'detached' })
  return [status, text && JSON.parse(text)]
}

export async function authorize(page: Page, token: string): Promise<void> {
  await page.getByRole('button', { name: 'Authorize', exact: true }).click()
  const dialog = page.locator('.modal-ux')
  await dialog.locator('input').fill(token)
  await dialog.locator('button.authorize').click()
  await dialog.locator('button.btn-done').click()
}
