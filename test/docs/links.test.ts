import { existsSync, readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { root } from './modules-of.js'

const read = (file: string) => readFileSync(path.join(root, file), 'utf8')
const prose = (file: string) => read(file).replaceAll(/^```[^]*?^```/gm, '```')
const pages = [
  'README.md',
  'examples/README.md',
  ...readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`),
]

/** The text under each heading, by the anchor that GitHub gives it. */
function sectionsOf(page: string): Map<string, string> {
  const sections = prose(page).split(/^#+ /m).slice(1)
  const anchor = (section: string) =>
    section
      .split('\n', 1)[0]!
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-')
  return new Map(sections.map((section) => [anchor(section), section.replace(/.*\s*/, '')]))
}

function linksOf(page: string) {
  return [...prose(page).matchAll(/\[[^\]]*\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(
    ([text, file, anchor]) => ({
      text: `${page} ${text}`,
      file: file ? path.join(page, '..', file) : page,
      anchor,
    }),
  )
}

t.test('every link leads somewhere', async (t) => {
  const broken = pages
    .flatMap(linksOf)
    .filter(
      ({ file, anchor }) => !existsSync(path.join(root, file)) || (anchor && !sectionsOf(file).has(anchor)),
    )
  t.strictSame(
    broken.map(({ text }) => text),
    [],
  )
})

t.test('each question of the front page leads to a section that opens with code', async (t) => {
  const questions = linksOf('docs/README.md').filter(({ text }) => text.includes('?]'))
  t.ok(questions.length > 0)
  const dry = questions.filter(({ file, anchor }) => !sectionsOf(file).get(anchor!)?.startsWith('```'))
  t.strictSame(
    dry.map(({ text }) => text),
    [],
  )
})

t.test('every warning is listed', async (t) => {
  const codes = read('lib/diagnostics/warnings.ts').match(/(?<=\| ')[A-Z_]+/g)!
  t.strictSame(
    codes.filter((code) => !read('docs/warnings.md').includes(`| \`${code}\``)),
    [],
  )
})
