import t from 'tap'
import { type Json, routesOf } from '../harness/document.js'
import { findBreak, type Trial, writtenOut } from './generated/find-break.js'
import { rewriteDocument } from './generated/rewrite-document.js'
import { startVersion } from './generated/start-version.js'
import { generateChange, MarkingRandom } from './generated/type-changes.js'
import { diffCommand, isAlarm, type ReportedChange } from './run-diff.js'

// For a longer hunt: DIFF_CHANGES=5000 DIFF_SEED=2 node --import=tsx test/diff/generated.test.ts
const total = Number(process.env.DIFF_CHANGES ?? 60)
const seed = Number(process.env.DIFF_SEED ?? 1)
const perProject = 200

const diff = await diffCommand(t)
t.setTimeout(0)

type Result = 'breaks' | 'safe' | 'missed' | 'falseAlarm' | 'cannotTell'

/** Judges the verdict on one direction of one change. */
async function judge(trial: Trial, found: ReportedChange[]): Promise<{ result: Result; why?: string }> {
  const verdicts = found.map(({ verdict }) => verdict)
  if (verdicts.includes('breaks')) return { result: (await findBreak(trial, 3000)) ? 'breaks' : 'falseAlarm' }
  if (verdicts.includes('cannot-tell')) return { result: 'cannotTell' }
  const why = await findBreak(trial, 100)
  return { result: why ? 'missed' : 'safe', why }
}

t.test(
  `no break is missed in ${total} changes of generated types (seed ${seed})`,
  { timeout: 0 },
  async (t) => {
    const random = new MarkingRandom(seed)
    // A change is judged twice, as a request and as a response. It counts under the worse result.
    const worstFirst: Result[] = ['missed', 'falseAlarm', 'cannotTell', 'breaks', 'safe']
    const byChange = { breaks: 0, safe: 0, missed: 0, falseAlarm: 0, cannotTell: 0 }
    const byDirection = { ...byChange }
    let changeCount = 0
    let refactoringCount = 0

    while (changeCount < total) {
      const length = Math.min(perProject, 10 + Math.ceil(1.5 * (total - changeCount)))
      const changes = Array.from({ length }, (_, index) =>
        generateChange(random, `T${index}`, index % 6 === 0),
      )
      const before = await startVersion(changes, 'before')
      const after = await startVersion(changes, 'after')
      const found = await diff(before.document, after.document)
      const ofRewriting = await diff(after.document, rewriteDocument(after.document, random))
      // The rewriting gives some types new names.
      t.strictSame(
        ofRewriting.filter(({ verdict }) => verdict !== 'renames'),
        [],
        'a rewritten document is the same',
      )

      for (const change of changes) {
        const routes = routesOf(before.document).filter((route) =>
          operationIdOf(before.document, route).match(`^(in|out)${change.name}$`),
        )
        const changesAt = (route: string) => found.filter(({ operation }) => operation === route)
        const story = (route: string): string =>
          [
            route,
            change.kind,
            change.before,
            change.after,
            ...changesAt(route).map(({ path, message }) => `${path}: ${message}`),
          ]
            .join(' ¦ ')
            .replaceAll('\n', ' ; ')
        if (change.isRefactoring) {
          refactoringCount++
          for (const route of routes.filter((each) => changesAt(each).some(isAlarm)))
            t.fail(`an alarm for ${story(route)}`, { diagnostic: false })
          continue
        }
        // An edit may not reach the document, as in a field that `Omit` takes out.
        const isInDocument = routes.some((route) => writtenOut(before, route) !== writtenOut(after, route))
        if (!isInDocument || changeCount === total) continue
        changeCount++
        const results: Result[] = []
        for (const route of routes) {
          const { result, why } = await judge({ random, change, route, before, after }, changesAt(route))
          if (result === 'missed') t.fail(`missed that ${why} in ${story(route)}`, { diagnostic: false })
          if (result === 'falseAlarm' || result === 'cannotTell') t.comment(`${result} ${story(route)}`)
          byDirection[result]++
          results.push(result)
        }
        byChange[worstFirst.find((result) => results.includes(result))!]++
      }
      await Promise.all([before.app.close(), after.app.close()])
    }

    t.comment(JSON.stringify({ byChange, byDirection, refactoringCount }))
    t.equal(byChange.missed, 0)
    // A short run is too small for a share, so it gets three more.
    const allowance = total < 1000 ? 3 : 0
    t.ok(
      byChange.falseAlarm + byChange.cannotTell < 0.05 * total + allowance,
      'under 5 in 100 are false alarms or "cannot tell"',
    )
    t.ok(byDirection.breaks > total / 2 && byDirection.safe > total / 2, 'both verdicts were tried')
  },
)

function operationIdOf(document: Json, route: string): string {
  return document.paths[route.slice('POST '.length)].post.operationId
}
