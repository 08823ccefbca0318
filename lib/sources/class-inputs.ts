import type { Dependencies } from './dependencies.js'
import type { ProjectSearch } from './project-search.js'

/** All that reading one class can have depended on, as plain JSON. While it holds, reading it again would give the same. */
export interface ClassInputs {
  file: string
  /** Of that file alone. */
  digest: string
  searches: ProjectSearch[]
  fingerprint: string
  looks: Look[]
}

/** A look at something that the import graph does not cover, such as a package's JavaScript, with the disk's answer. */
export type Look = [question: 'content' | 'listing', place: string, answer: string]

export function inputsOf(
  dependencies: Dependencies,
  file: string,
  searches: ProjectSearch[],
  looks: Look[],
): ClassInputs {
  const { digest } = dependencies.files.get(file)
  return { file, digest, searches, fingerprint: dependencies.fingerprint(file, searches), looks }
}

export function stillHold(
  dependencies: Dependencies,
  { file, searches, fingerprint, looks }: ClassInputs,
): boolean {
  if (dependencies.fingerprint(file, searches) !== fingerprint) return false
  const { observations } = dependencies.resolver
  return looks.every(([question, place, answer]) => observations.ask(question, place) === answer)
}
