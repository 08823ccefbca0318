import t from 'tap'
import { stopsStartUp, type WarningCode } from '../../lib/diagnostics/warning-codes.js'
import { Manual } from './manual.js'
import { root } from './modules-of.js'

const manual = new Manual(root)

t.test('every link leads somewhere', async (t) => {
  t.strictSame(manual.brokenLinks([...manual.pages(), 'examples/README.md']), [])
})

t.test('each question of the front page leads to a section that opens with code', async (t) => {
  const questions = manual.linksOf('docs/README.md').filter(({ text }) => text.includes('?]'))
  t.ok(questions.length > 0)
  const dry = questions.filter(({ file, anchor }) => !manual.sectionsOf(file).get(anchor!)?.startsWith('```'))
  t.strictSame(
    dry.map(({ text }) => text),
    [],
  )
})

t.test('every warning is listed, with the values of `strict` that make it an error', async (t) => {
  const codes = manual.read('lib/diagnostics/warning-codes.ts').match(/(?<=')[A-Z_]+(?=')/g) as WarningCode[]
  const rows = manual.read('docs/warnings.md').matchAll(/^\| \[`(\w+)`\].*\| (.*?) +\|$/gm)
  const listed = new Map([...rows].map(([, code, strictness]) => [code, strictness]))
  t.strictSame(
    codes.map((code) => [code, listed.get(code)]),
    codes.map((code) => [code, stopsStartUp(code, true) ? "`true`, `'all'`" : "`'all'`"]),
  )
})
