import type { Dependencies } from './dependencies.js'
import type { ProjectSearch } from './project-search.js'

/** All that reading one class can have depended on, as plain JSON. While it holds, reading it again would give the same. */
export interface ClassInputs {
  file: string
  /** Of that file alone. */
  digest: string
  searches: ProjectSearch[]
  fingerprint: string
  /** The digests of files that the checker has loaded though the import graph lacks them, such as a replaced `lib`. */
  unforeseen: Record<string, string>
}

export function inputsOf(
  dependencies: Dependencies,
  file: string,
  searches: ProjectSearch[],
  unforeseen: string[],
): ClassInputs {
  const { files } = dependencies
  return {
    file,
    digest: files.get(file).digest,
    searches,
    fingerprint: dependencies.fingerprint(file, searches),
    unforeseen: Object.fromEntries(unforeseen.map((each) => [each, files.get(each).digest])),
  }
}

export function stillHold(dependencies: Dependencies, inputs: ClassInputs): boolean {
  const { file, searches, fingerprint, unforeseen } = inputs
  if (dependencies.fingerprint(file, searches) !== fingerprint) return false
  return Object.entries(unforeseen).every(([each, digest]) => dependencies.files.get(each).digest === digest)
}
