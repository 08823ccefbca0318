/**
 * Measures every subject once a round, and returns each one's results in the subjects' order.
 * Odd rounds run backwards, so that a drift in the machine's speed favours nobody.
 */
export async function inRounds<Subject, Result>(
  rounds: number,
  subjects: Subject[],
  measure: (subject: Subject) => Promise<Result>,
): Promise<Result[][]> {
  const entries = subjects.map((subject) => ({ subject, results: [] as Result[] }))
  for (let round = 0; round < rounds; round++) {
    for (const { subject, results } of round % 2 === 0 ? entries : entries.toReversed()) {
      results.push(await measure(subject))
    }
  }
  return entries.map(({ results }) => results)
}

/** Divides round by round: two figures from one round met the same noise. */
export function ratios(values: number[], references: number[]): number[] {
  return values.map((value, round) => value / references[round]!)
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2
}
