import { chromium } from 'playwright-core'
import t, { type Test } from 'tap'
import { chromiumOptions } from '../../harness/chromium-options.js'
import { assertValidDocument } from '../../harness/contract.js'
import type { Json } from '../../harness/document.js'
import { refusedTypes, startingTypes } from './corpus.js'
import { generateShelter } from './generate-shelter.js'
import { openOperation } from './open-operation.js'
import { startCorpusApp, type StartUp } from './start-corpus-app.js'

await generateShelter()
const browser = await chromium.launch(chromiumOptions())
t.teardown(() => browser.close())

function assertAffordable(t: Test, { cpuSeconds, mebibytes }: StartUp): void {
  t.ok(cpuSeconds < 30, 'it takes under 30 seconds', { cpuSeconds })
  t.ok(mebibytes < 1024, 'it takes under 1 GiB', { mebibytes })
}

async function post(url: string, body: object): Promise<[number, Json]> {
  const headers = { 'content-type': 'application/json' }
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) })
  return [response.status, await response.json()]
}

/** The validator takes a field named `$id`, as `JSONSchema7` has one, for the keyword. So such a field is renamed. */
async function documentAt(url: string): Promise<Json> {
  const text = await (await fetch(`${url}/api/openapi.json`)).text()
  return JSON.parse(text.replace(/"\$(id|ref)":\{/g, '"_$1":{'))
}

function withTrueAt(value: object, path: (string | number)[]): object {
  const copy = structuredClone(value)
  const parent = path.slice(0, -1).reduce((part: Json, key) => part[key], copy)
  parent[path.at(-1)!] = true
  return copy
}

for (const { name, route, valid, spoiled, warnings = [], components = [] } of startingTypes) {
  await t.test(`${name} starts`, async (t) => {
    const startUp = await startCorpusApp(t, name)
    t.equal(startUp.error, undefined)
    assertAffordable(t, startUp)
    t.strictSame(
      [...new Set(startUp.warnings)],
      warnings.map((code) => `FST_PHALCON_${code}`),
    )
    const document = await documentAt(startUp.url!)
    await assertValidDocument(t, document)
    for (const component of components)
      t.ok(document.components.schemas[component], `${component} is a component`)
    t.strictSame(await post(startUp.url + route, valid), [201, valid], 'a valid body comes back unchanged')
    const [status] = await post(startUp.url + route, withTrueAt(valid, spoiled))
    t.equal(status, 422, `a wrong ${spoiled.join('.')} is refused`)

    const { seconds, proposed, complaints } = await openOperation(t, browser, startUp.url!)
    t.ok(seconds < 2, 'the docs page opens it within two seconds', { seconds })
    t.strictSame(complaints, [])
    t.match(await post(startUp.url + route, proposed), [201], 'the body that the page proposes is valid')
    const { cpuSeconds, mebibytes } = startUp
    t.comment(
      `start-up: ${cpuSeconds.toFixed(1)} s, ${Math.round(mebibytes)} MiB; page: ${seconds.toFixed(2)} s`,
    )
  })
}

for (const { name, code, message } of refusedTypes) {
  await t.test(`${name} is refused`, async (t) => {
    const startUp = await startCorpusApp(t, name)
    t.match(startUp.error, { code: `FST_PHALCON_${code}`, message })
    assertAffordable(t, startUp)
    t.comment(`refusal: ${startUp.cpuSeconds.toFixed(1)} s, ${Math.round(startUp.mebibytes)} MiB`)
  })
}
