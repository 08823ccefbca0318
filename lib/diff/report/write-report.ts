import { groupBy } from '../../graph/group-by.js'
import { type Change, mayBreakCallers, type Verdict, verdicts } from './change.js'

export interface DiffReport {
  /** False if a change that may break callers is not accepted. */
  ok: boolean
  changes: (Change & { accepted: boolean })[]
  /** The accepted ids that match no change. */
  unusedIds: string[]
}

export function makeReport(found: Change[], acceptedIds: Set<string>): DiffReport {
  const changes = found.map((change) => ({ ...change, accepted: acceptedIds.has(change.id) }))
  const ids = new Set(changes.map(({ id }) => id))
  return {
    ok: changes.every((change) => change.accepted || !mayBreakCallers(change)),
    changes,
    unusedIds: [...acceptedIds].filter((id) => !ids.has(id)),
  }
}

export const reportWriters = new Map([
  ['text', writeText],
  ['json', (report: DiffReport) => JSON.stringify(report, null, 2)],
  ['markdown', writeMarkdown],
])

const headings: Record<Verdict | 'accepted', string> = {
  breaks: 'Breaks callers',
  'cannot-tell': 'Cannot tell',
  renames: 'Renames in generated clients',
  safe: 'Safe',
  accepted: 'Accepted',
}

function sectionsOf({ changes }: DiffReport): { heading: string; changes: Change[] }[] {
  const groups = groupBy(changes, ({ accepted, verdict }) => (accepted ? 'accepted' : verdict))
  return [...verdicts, 'accepted' as const].flatMap((name) => {
    const group = groups.get(name)
    return group ? { heading: `${headings[name]} (${group.length})`, changes: group } : []
  })
}

function writeText(report: DiffReport): string {
  const sections = sectionsOf(report).map(({ heading, changes }) =>
    [heading, ...changes.map(textLine)].join('\n'),
  )
  return sections.join('\n\n') || 'No changes.'
}

function textLine({ id, operation, place, path, message }: Change): string {
  const where = [operation, place, path].filter(Boolean).join(', ') || 'The document'
  return `  ${id}  ${onOneLine(`${where}: ${message}`)}`
}

/** Writes control characters as escapes, so that a name cannot add a line, or steer a terminal. */
function onOneLine(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, escape)
}

function writeMarkdown(report: DiffReport): string {
  const head = ['| Id | Operation | Place | Field | Change |', '| --- | --- | --- | --- | --- |']
  const sections = sectionsOf(report).map(({ heading, changes }) =>
    [`### ${heading}`, '', ...head, ...changes.map(markdownRow)].join('\n'),
  )
  return sections.join('\n\n') || 'No changes.'
}

function markdownRow({ id, operation, place, path, message }: Change): string {
  const cells = [operation ?? '', place, path, message].map(asMarkdownText)
  return `| \`${id}\` | ${cells.join(' | ')} |`
}

/**
 * Escapes what Markdown would read as a link, a tag, emphasis or the end of a cell. GitHub finds `@name` and `#7`
 * even after a backslash, so an empty comment parts those.
 */
function asMarkdownText(text: string): string {
  const escaped = onOneLine(text).replace(/[\\`*_[\]<>|&~$]|:(?=\S)|(?<=www)\./gi, '\\$&')
  return escaped.replace(/[@#](?=\w)/g, '$&<!-- -->')
}
