import { checkerFor, type InputResult } from '../../codec/input/input-checker.js'
import { type Issue, issueAt } from '../../codec/input/issues.js'
import { sharedShape } from '../../codec/input/shared-shape.js'
import { isAsync } from '../../schema/shape/reachable.js'
import type { ObjectShape } from '../../schema/shape/shape.js'
import { RequestError, validationFailed } from './request-error.js'
import { andThen, issuesIn, type PartResult, type RequestPart } from './request-parts.js'
import { bracketed } from './text/brackets.js'
import { objectReader } from './text/field-reader.js'
import type { TextValues } from './text/values.js'

/**
 * An object that is sent as text: a query string, a path, headers or cookies. The text is first read as JSON values,
 * `'20'` as `20`, which are then checked like a body. `root` is what messages call the whole, such as `query`.
 */
export function textPart(shape: ObjectShape, root: string): RequestPart {
  const checker = checkerFor(sharedShape(shape))
  // It is made for the first request, which keeps start-up short.
  let read: ((values: TextValues) => TextValues) | undefined
  return {
    schema: checker.schema,
    isAsync: isAsync(shape),
    declares: (name) => shape.rest !== undefined || shape.fields.some((field) => field.name === name),
    validate(raw) {
      read ??= objectReader(shape)
      let json: TextValues
      try {
        json = read((raw ?? {}) as TextValues)
      } catch (error) {
        if (error instanceof RequestError) return { error }
        throw error
      }
      return andThen(checker.read(json, root), toPartResult)
    },
  }
}

function toPartResult(result: InputResult): PartResult {
  if ('value' in result) return result
  return { error: validationFailed(result.issues.map(withBrackets)) }
}

/** An issue names a nested field `filter.status`, but the client wrote `filter[status]`. */
function withBrackets(issue: Issue): Issue {
  const { path, message } = issue
  if (path.length < 2 || !message) return issue
  return issueAt(path, message, bracketed(path))
}

const groupsKey = Symbol('groups')

type WithGroups = { [groupsKey]?: unknown[] }

/** The hydrated object of each group, from a `request.query` or `request.params` that `groupedPart` has read. */
export function groupsOf(values: unknown): TextValues[] {
  return (values as WithGroups)[groupsKey] as TextValues[]
}

/**
 * Text that several objects share, each of which is a group. `listAction(filter: Filter, page: int)` has two: the
 * `Filter`, and an object of its other parameters. The request keeps all its keys, with the declared ones converted.
 */
export function groupedPart(groups: ObjectShape[], root: string): RequestPart {
  const parts = groups.map((group) => textPart(group, root))
  const isAnyAsync = parts.some((part) => part.isAsync)
  if (parts.length === 1 && !isAnyAsync) return singleGroupPart(parts[0]!)

  const fields = groups.flatMap((group) => group.fields)
  return {
    schema: checkerFor({ kind: 'object', fields }).schema,
    isAsync: isAnyAsync,
    declares: (name) => parts.some((part) => part.declares!(name)),
    validate(raw) {
      const results = parts.map(({ validate }) => validate(raw))
      if (isAnyAsync) return Promise.all(results).then((all) => joinGroups(raw, all))
      return joinGroups(raw, results as PartResult[])
    },
  }
}

function joinGroups(raw: unknown, results: PartResult[]): PartResult {
  if (!results.every((result) => 'value' in result)) return { error: validationFailed(issuesIn(results)) }
  const objects = results.map(({ value }) => value)
  return { value: Object.assign(raw ?? {}, ...objects, { [groupsKey]: objects }) }
}

/** Most actions have one group, which is quicker without the lists of `joinGroups`. */
function singleGroupPart(part: RequestPart): RequestPart {
  return {
    ...part,
    validate(raw) {
      const result = part.validate(raw) as PartResult
      if ('error' in result) return result
      const value: WithGroups = Object.assign(raw ?? {}, result.value)
      value[groupsKey] = [result.value]
      return { value }
    },
  }
}

/** The placeholders of a path. An invalid one is a 404 and no 422, since `/users/abc` names nothing that exists. */
export function pathPart(shape: ObjectShape, part = textPart(shape, 'path')): RequestPart {
  return {
    ...part,
    validate(raw) {
      const params = raw as TextValues
      // The router matches `/users/` with an empty `id`, which counts as missing.
      for (const { name } of shape.fields) {
        if (params[name] === '') delete params[name]
      }
      return andThen(part.validate(params), asNotFound)
    },
  }
}

function asNotFound(result: PartResult): PartResult {
  if ('value' in result) return result
  const reasons = result.error.issues!.map(({ text }) => text)
  return { error: new RequestError(404, `Not Found: ${reasons.join('; ')}`) }
}
