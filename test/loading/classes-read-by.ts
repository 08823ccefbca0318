import { Compiler } from '../../lib/reflection/compiler.js'

/** The names of the classes that the checker is asked about while `work` runs. */
export async function classesReadBy(work: () => Promise<unknown>): Promise<string[]> {
  const names: string[] = []
  const { read } = Compiler.prototype
  Compiler.prototype.read = function (dependencies, running, role) {
    names.push(running.name)
    return read.call(this, dependencies, running, role)
  }
  try {
    await work()
    return names
  } finally {
    Compiler.prototype.read = read
  }
}
