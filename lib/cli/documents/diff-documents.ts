import { compareDocuments } from '../../diff/compare-documents.js'
import { readAcceptedIds } from '../../diff/report/read-accepted-ids.js'
import { makeReport, reportWriters } from '../../diff/report/write-report.js'
import { CommandError, UsageError } from '../command-error.js'
import { isModule, loadDocument } from './load-document.js'

/** Prints what has changed from one document, or app, to another. Fails if a change may break callers. */
export async function diffDocuments(
  oldFile: string,
  newFile: string,
  { accept, audience, format = 'text' }: { accept?: string; audience?: string; format?: string },
): Promise<void> {
  const write = reportWriters.get(format)
  if (!write) throw new UsageError('--format is text, json or markdown.')
  if (audience !== undefined && ![oldFile, newFile].some(isModule))
    throw new UsageError(
      '--audience chooses among the documents of a MODULE, but OLD and NEW are both documents.',
    )
  const acceptedIds = accept === undefined ? new Set<string>() : readAcceptedIds(accept)
  const before = await loadDocument(oldFile, audience)
  const after = await loadDocument(newFile, audience)

  const report = makeReport(compareDocuments(before, after), acceptedIds)
  process.stdout.write(`${write(report)}\n`)
  for (const id of report.unusedIds) console.error(`Warning: ${id} in ${accept} matches no change.`)
  if (report.ok) return
  // The code must stand even if the reader of the output leaves early, as `head` does.
  process.exitCode = 1
  const list = accept ?? 'a file, and name that with --accept'
  throw new CommandError(`Callers may break. If a change is meant, add its id to ${list}.`)
}
