import path from 'node:path'
import { type FileSystemCallbacks, serverFS } from 'typescript/fs'
import type { API } from 'typescript/sync'
import { type DiskQuestion, Observations } from '../files/observations.js'
import { startApi } from './start-api.js'

/**
 * A process of the compiler whose every look at the disk is noted, so that the restart cache knows when an answer is out
 * of date. It reads tsconfigs and resolves imports. Each look is a round trip, so the checker has a process of its own.
 */
export class ObservedApi {
  readonly #api: API
  #observations = new Observations()

  constructor(root: string) {
    this.#api = startApi(root, this.#callbacks())
  }

  /** The API, whose looks at the disk are noted there from now on. */
  notingIn(observations: Observations): API {
    this.#observations = observations
    return this.#api
  }

  close(): void {
    this.#api.close()
  }

  #callbacks(): FileSystemCallbacks {
    const ask = (question: DiskQuestion, place: string): string =>
      this.#observations.ask(question, path.resolve(place))
    // The question comes first, so that a change in between counts as a later one.
    const afterAsking =
      (question: DiskQuestion) =>
      (place: string): typeof serverFS.useOS => {
        ask(question, place)
        return serverFS.useOS
      }
    return {
      fileExists: (file) => ask('kind', file) === 'file',
      directoryExists: (folder) => ask('kind', folder) === 'folder',
      readFile: afterAsking('content'),
      getAccessibleEntries: afterAsking('listing'),
      realpath: afterAsking('realPath'),
      stat: serverFS.useOS,
      writeFile: serverFS.error,
      removeFile: serverFS.error,
    }
  }
}
