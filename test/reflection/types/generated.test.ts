import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import t from 'tap'
import { Random } from '../../truth/random.js'
import { generateCase } from './generated/cases.js'
import { confirm, writeProject } from './generated/project.js'
import { tryCases } from './generated/try-cases.js'

// For a longer hunt: TYPES=5000 TYPES_SEED=2 npx tap --timeout=0 test/reflection/types/generated.test.ts
const total = Number(process.env.TYPES ?? 100)
const seed = Number(process.env.TYPES_SEED ?? 1)
const perProject = 250

t.test(
  `each of ${total} generated types is read exactly, or reported (seed ${seed})`,
  { timeout: 0 },
  async (t) => {
    const random = new Random(seed)
    const counts = {
      exact: 0,
      reported: 0,
      wrong: 0,
      carriable: 0,
      carriableExact: 0,
      fitting: 0,
      unfitting: 0,
      ruleBreaking: 0,
    }
    for (let start = 0; start < total; start += perProject) {
      const length = Math.min(perProject, total - start)
      const cases = Array.from({ length }, (_, index) => generateCase(random, `T${start + index}`))
      const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'types-')))
      t.teardown(() => rmSync(folder, { recursive: true }))
      const file = writeProject(folder, cases)
      confirm(file, cases)
      for (const [each, verdict] of await tryCases(file, cases)) {
        counts[verdict.is]++
        if (!each.oddities.has('uncarried')) {
          counts.carriable++
          if (verdict.is === 'exact') counts.carriableExact++
        }
        if (verdict.is === 'exact') {
          for (const kind of ['fitting', 'unfitting', 'ruleBreaking'] as const)
            counts[kind] += each[kind].length
          continue
        }
        const story = `${each.name}: ${verdict.why} | ${[each.type.text, ...each.declarations].join(' ; ')}`
        if (verdict.is === 'wrong') t.fail(story, { diagnostic: false })
        else if (each.oddities.size === 0) t.comment(`reported ${story}`)
      }
    }
    t.comment(JSON.stringify(counts))
    t.equal(counts.wrong, 0)
    t.ok(
      counts.carriableExact >= 0.95 * counts.carriable,
      'at least 95 in 100 types that JSON can carry are exact',
    )
    t.ok(
      counts.fitting > 2 * counts.exact && counts.unfitting > 2 * counts.exact,
      'the compiler confirmed enough values',
    )
  },
)
