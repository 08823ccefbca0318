import { availableParallelism, cpus, loadavg, totalmem } from 'node:os'
import { type AppName, isOurs } from '../build/build-app.js'
import { median, ratios } from './rounds.js'

export type Target = { atLeast: number } | { atMost: number }

export interface Row {
  measure: string
  app: AppName
  /** One for each round. The target applies to their median. */
  values: number[]
  target?: Target | undefined
  /** Misses the target whatever the values are. */
  failed?: boolean
  detail: string
}

const units = {
  ms: (value: number) => value.toFixed(value < 100 ? 1 : 0),
  MiB: (bytes: number) => (bytes / 2 ** 20).toFixed(1),
  'req/s': (value: number) => value.toFixed(0),
  'µs CPU': (value: number) => value.toFixed(0),
}

/** The ratios of two series, and the medians behind them. */
export function compare(
  values: number[],
  references: number[],
  unit: keyof typeof units,
): Pick<Row, 'values' | 'detail'> {
  const format = units[unit]
  return {
    values: ratios(values, references),
    detail: `${format(median(values))} vs ${format(median(references))} ${unit}`,
  }
}

export function hardware(): string {
  const memory = `${(totalmem() / 2 ** 30).toFixed(0)} GiB`
  const system = `${process.platform} ${process.arch}, Node ${process.versions.node}`
  return `${cpus()[0]?.model}, ${availableParallelism()} cores, ${memory}, ${system}, load average ${loadavg()[0]!.toFixed(1)}`
}

/** A Markdown table, padded so that it reads well in a terminal too. */
export function table(rows: Row[]): string {
  const head = ['Measure', 'App', 'Median', 'Range', 'Target', 'Detail']
  const body = rows.map(cells)
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((line) => line[column]!.length)))
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column]!)).join(' | ')} |`)
    .join('\n')
}

function cells(row: Row): string[] {
  const { measure, app, values, detail } = row
  const range =
    values.length > 1 ? `${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)}` : ''
  return [measure, app, median(values).toFixed(2), range, verdict(row), detail]
}

function verdict({ app, values, target, failed }: Row): string {
  if (!target || !isOurs(app)) return ''
  const value = median(values)
  const [bound, met] =
    'atLeast' in target
      ? [`≥ ${target.atLeast}`, value >= target.atLeast]
      : [`≤ ${target.atMost}`, value <= target.atMost]
  return `${bound} ${met && !failed ? 'met' : 'MISSED'}`
}
