import type { Session } from 'node:inspector'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Class } from '../../types/class.js'
import { SourceNotFound } from '../diagnostics/errors.js'

/** Where a class is in the running code. Line and column count from 0. */
export interface RunningLocation {
  url: string
  file: string
  line: number
  column: number
}

interface Remote {
  objectId?: string
  description?: string
  value?: { scriptId: string; lineNumber: number; columnNumber: number }
}
type Properties = Record<'result' | 'internalProperties', { name: string; value?: Remote }[] | undefined>
type Post = <Result>(method: string, params?: object) => Result

const slot = Symbol.for('fastify-phalcon-openapi.inspected')
const slotCode = `globalThis[Symbol.for('${slot.description}')]`
const shared = globalThis as { [slot]?: unknown }

/** An in-process session opens no port, and answers at once. */
function inspect<Result>(task: (post: Post, session: Session) => Result): Result {
  const session = new (process.getBuiltinModule('node:inspector').Session)()
  session.connect()
  const post: Post = (method, params) => {
    let answer: { error: Error | null; result: unknown } | undefined
    session.post(method, params, (error, result) => (answer = { error, result }))
    if (!answer || answer.error) throw answer?.error ?? new Error(`The inspector did not answer ${method}`)
    return answer.result as never
  }
  try {
    return task(post, session)
  } finally {
    delete shared[slot]
    session.disconnect()
  }
}

function propertiesOf(post: Post, remote: Remote | undefined): Properties {
  return post('Runtime.getProperties', { objectId: remote?.objectId, ownProperties: true })
}

function valueOf(post: Post, { objectId }: Remote): unknown {
  post('Runtime.callFunctionOn', { objectId, functionDeclaration: `function () { ${slotCode} = this }` })
  return shared[slot]
}

function internal(post: Post, value: Class, name: string): Remote | undefined {
  shared[slot] = value
  const { result } = post<{ result: Remote }>('Runtime.evaluate', { expression: slotCode })
  return propertiesOf(post, result).internalProperties?.find((property) => property.name === name)?.value
}

const locations = new WeakMap<Class, RunningLocation | undefined>()
const loadedFiles = new Set<string>()

const toFile = (url: string): string => (url.startsWith('file:') ? fileURLToPath(url) : url)

/** By script id, which holds for the life of the process. */
const urls = new Map<string, string>()

/** Turning the debugger on lists every script, which takes 30 ms or more, so it waits for a script that is new. */
function findLocations(classes: readonly Class[]): void {
  const unknown = classes.filter((each) => !locations.has(each))
  if (unknown.length === 0) return
  inspect((post, session) => {
    const places = unknown.map((each) => internal(post, each, '[[FunctionLocation]]')?.value)
    if (places.some((place) => place && !urls.has(place.scriptId))) {
      session.on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url))
      post('Debugger.enable')
      for (const url of urls.values()) if (!url.includes('node_modules')) loadedFiles.add(toFile(url))
    }
    places.forEach((place, index) => {
      const url = place && urls.get(place.scriptId)
      locations.set(
        unknown[index]!,
        url ? { url, file: toFile(url), line: place.lineNumber, column: place.columnNumber } : undefined,
      )
    })
  })
}

export function locate(classes: readonly Class[]): RunningLocation[] {
  findLocations(classes)
  return classes.map((each) => {
    const location = locations.get(each)
    if (!location) throw new SourceNotFound(each.name, 'it is not declared in a file.')
    return location
  })
}

/** Nothing for a class that no file declares, such as `Map`. */
export function fileOf(running: Class): string | undefined {
  findLocations([running])
  return locations.get(running)?.file
}

/** Whether the process held this file of the app when a class was last located. */
export function wasLoaded(file: string): boolean {
  return loadedFiles.has(file)
}

/** The same for a file of this name in any folder. */
export function wasAnyLoaded(name: string): boolean {
  return [...loadedFiles].some((file) => file.endsWith(path.sep + name))
}

/** Searches the heap, which is slow, but needs nothing from a module that is still awaiting. */
export function liveClass(name: string, file: string): Class | undefined {
  const functions = inspect((post) => {
    const { result } = post<{ result: Remote }>('Runtime.evaluate', { expression: 'Function.prototype' })
    const query = { prototypeObjectId: result.objectId }
    return valueOf(post, post<{ objects: Remote }>('Runtime.queryObjects', query).objects) as object[]
  })
  const named = functions.filter(
    (each): each is Class =>
      typeof each === 'function' && Object.getOwnPropertyDescriptor(each, 'name')?.value === name,
  )
  findLocations(named)
  const [found, another] = named.filter((each) => locations.get(each)?.file === file)
  return another ? undefined : found
}

/** A variable of the module that declares a class. Unlike an import, this works while that module awaits. */
export function moduleVariable(neighbour: Class, name: string): unknown {
  return inspect((post) => {
    const scopes = propertiesOf(post, internal(post, neighbour, '[[Scopes]]')).result
    const scope = scopes?.find(({ value }) => value?.description?.startsWith('Module'))?.value
    const variable = scope && propertiesOf(post, scope).result?.find((each) => each.name === name)?.value
    return variable?.objectId ? valueOf(post, variable) : undefined
  })
}
