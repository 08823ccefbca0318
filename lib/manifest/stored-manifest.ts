import { DamagedManifest, NewerManifest } from '../diagnostics/errors.js'
import { hashText } from '../files/hash.js'
import type { ManifestInputs } from './manifest-inputs.js'
import type { Manifest } from './manifest.js'

export const manifestName = 'phalcon-openapi.manifest.json'

/** Goes up with any change to `StoredManifest` or `Manifest` that an older release would misread. */
const format = 3

/** Each format is a part of the next: all its nodes keep their meaning. */
const readable: unknown[] = [1, 2, 3]

/** What `phalcon-openapi build` keeps of a project. */
export interface StoredManifest extends Manifest {
  /** The way from the stored file's folder to the project's root. */
  root: string
  /** The sources that the types were read from, by their path from the root. */
  files: Record<string, FileEntry>
  /** Missing in formats 1 and 2. */
  inputs?: ManifestInputs
}

export interface FileEntry {
  hash: string
  /** The compiled file, from the stored file's folder. */
  output?: string
  outputHash?: string
  /** Where the compiled file of another package is below `node_modules`, such as `@shop/dto/dist/user.js`. */
  installed?: string
}

/** In format 1 it covers the content alone. */
function checksumOf(content: unknown, version: unknown): string {
  return hashText(JSON.stringify(version === 1 ? content : [version, content]))
}

export function writeManifest(content: StoredManifest): string {
  return `${JSON.stringify({ format, checksum: checksumOf(content, format), content })}\n`
}

/** The checksum stands in for a check of every node, which start-up has no time for. */
export function readManifest(text: string, label: string, command: string): StoredManifest {
  let stored: { format?: unknown; checksum?: unknown; content?: Record<string, unknown> } | null
  try {
    stored = JSON.parse(text.replace(/^\uFEFF/, ''))
  } catch {
    throw new DamagedManifest(label, 'it is not JSON', command)
  }
  if (Number.isInteger(stored?.format) && (stored!.format as number) > format)
    throw new NewerManifest(label, stored!.format, command)
  if (!stored || !readable.includes(stored.format) || !hasAllParts(stored.content))
    throw new DamagedManifest(label, 'it does not have the structure of a manifest', command)
  if (!isAsWritten(text, stored.checksum) && stored.checksum !== checksumOf(stored.content, stored.format))
    throw new DamagedManifest(label, 'its checksum does not match', command)
  return stored.content as object as StoredManifest
}

/** The text is already compact unless a formatter has been at it, which spares writing it again. */
function isAsWritten(text: string, checksum: unknown): boolean {
  const head = `{"format":${format},"checksum":"${checksum}","content":`
  return (
    text.startsWith(head) && checksum === hashText(`[${format},${text.trimEnd().slice(head.length, -1)}]`)
  )
}

function hasAllParts(content: Record<string, unknown> | undefined): boolean {
  const isTable = (part: unknown): boolean =>
    typeof part === 'object' && part !== null && !Array.isArray(part)
  return (
    typeof content?.root === 'string' &&
    ['files', 'values', 'types', 'controllers', 'dtos'].every((name) => isTable(content[name]))
  )
}
