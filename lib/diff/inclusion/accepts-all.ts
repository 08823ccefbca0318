import { type Sameness, workLimit } from '../document/sameness.js'
import { FailureGraph } from '../graph/failure-graph.js'
import { Solver } from '../graph/solver.js'
import type { TracedReason } from '../graph/traced-reason.js'
import type { SchemaReader } from '../schema/schema-reader.js'
import { type Difference, uncertain } from './difference.js'
import { Inclusion } from './inclusion.js'

/** A schema of the document that sends a value, and one of the document that takes it. */
export interface Question {
  sent: unknown
  taken: unknown
}

export interface Acceptance {
  answer: 'yes' | 'no' | 'cannot tell'
  /** Why not, each with the path of its field. */
  differences: TracedReason<Difference>[]
  /** Set where there are more differences than are listed. It changes whenever any difference does. */
  unlisted?: string
}

export interface Parties {
  sender: SchemaReader
  taker: SchemaReader
  sameness: Sameness
}

/**
 * Does `taken` accept every value that `sent` does? All comparison of schemas is this one question. It is asked of
 * many pairs at once, so that a component is compared once however many operations use it.
 */
export function acceptsAll(questions: Question[], { sender, taker, sameness }: Parties): Acceptance[] {
  const inclusion = new Inclusion((sent, taken) =>
    sender.document === sameness.left
      ? sameness.isSameSchema(sent, taken)
      : sameness.isSameSchema(taken, sent),
  )
  const goals = questions.map(({ sent, taken }) => inclusion.goal(sender.read(sent), taker.read(taken)))

  const solver = new Solver(() => workLimit(sameness.left, sameness.right), uncertain({ kind: 'tooLarge' }))
  const failures = new FailureGraph(solver, goals)
  const certainOnes = failures.explain(({ isCertain }) => isCertain)
  const uncertainOnes = failures.explain(({ isCertain }) => !isCertain)
  let fingerprint: string | undefined

  return goals.map((goal) => {
    if (!goal.hasFailed) return { answer: 'yes', differences: [] }
    const [sure, unsure] = [certainOnes(goal), uncertainOnes(goal)]
    const answer = sure.reasons.length > 0 ? 'no' : 'cannot tell'
    const differences = [...sure.reasons, ...unsure.reasons]
    if (!sure.hasMore && !unsure.hasMore) return { answer, differences }
    fingerprint ??= sender.document.fingerprint(failures.reasons)
    return { answer, differences, unlisted: fingerprint }
  })
}
