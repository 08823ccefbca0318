import { Session } from 'node:inspector'
import { fileURLToPath } from 'node:url'
import type { Class } from '../schema/shape.js'

/** Where a class is in the running code. Line and column count from 0. */
export interface ClassLocation {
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
  const session = new Session()
  session.connect()
  const post: Post = (method, params) => {
    let outcome: { error: Error | null; result: unknown } | undefined
    session.post(method, params, (error, result) => (outcome = { error, result }))
    if (!outcome || outcome.error) throw outcome?.error ?? new Error(`The inspector did not answer ${method}`)
    return outcome.result as never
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

function internal(post: Post, value: Class, name: string): Remote | undefined {
  shared[slot] = value
  const { result } = post<{ result: Remote }>('Runtime.evaluate', { expression: slotCode })
  return propertiesOf(post, result).internalProperties?.find((property) => property.name === name)?.value
}

export function locateClasses(classes: readonly Class[]): (ClassLocation | undefined)[] {
  return inspect((post, session) => {
    const urls = new Map<string, string>()
    session.on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url))
    post('Debugger.enable')
    return classes.map((each) => {
      const place = internal(post, each, '[[FunctionLocation]]')?.value
      const url = place && urls.get(place.scriptId)
      if (!url) return undefined
      const file = url.startsWith('file:') ? fileURLToPath(url) : url
      return { url, file, line: place.lineNumber, column: place.columnNumber }
    })
  })
}

/** A variable of the module that declares a class. Unlike an import, this works while that module awaits. */
export function moduleVariable(neighbour: Class, name: string): unknown {
  return inspect((post) => {
    const scopes = propertiesOf(post, internal(post, neighbour, '[[Scopes]]')).result
    const scope = scopes?.find(({ value }) => value?.description?.startsWith('Module'))?.value
    const variable = scope && propertiesOf(post, scope).result?.find((each) => each.name === name)?.value
    if (!variable?.objectId) return undefined
    const functionDeclaration = `function () { ${slotCode} = this }`
    post('Runtime.callFunctionOn', { objectId: variable.objectId, functionDeclaration })
    return shared[slot]
  })
}
