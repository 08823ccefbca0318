import { isDeepStrictEqual } from 'node:util'
import { bodySchemaOf, type Json, resolveRef, responseSchemaOf } from '../../harness/document.js'
import { sendRaw } from '../../harness/send.js'
import { generateValue } from '../../truth/generate-value.js'
import type { Random } from '../../truth/random.js'
import type { Version } from './start-version.js'
import type { TypeChange } from './type-changes.js'

// Nothing here shares code with the command: the validator is @hyperjump/json-schema, and the apps are real.

export interface Trial {
  random: Random
  change: TypeChange
  /** Such as `POST /t7s/in`. */
  route: string
  before: Version
  after: Version
}

export function schemaOf({ document }: Version, route: string): Json {
  return route.endsWith('/in') ? bodySchemaOf(document, route) : responseSchemaOf(document, route)
}

/** A schema's text with its components written in place, each once, and without their names. */
export function writtenOut(version: Version, route: string): string {
  const seen = new Set<string>()
  return JSON.stringify(schemaOf(version, route), (key, value) => {
    if (key === 'mapping') return undefined
    if (typeof value?.$ref !== 'string') return value
    if (seen.has(value.$ref)) return [...seen].indexOf(value.$ref)
    seen.add(value.$ref)
    return resolveRef(version.document, value)
  })
}

/** Says how a caller breaks, if one of `count` values that the sender's schema allows shows it. */
export async function findBreak(trial: Trial, count: number): Promise<string | undefined> {
  const { random, route, before, after } = trial
  const isRequest = route.endsWith('/in')
  if (!isRequest && losesField(trial)) return 'a field is no longer sent'
  const [sender, taker] = isRequest ? [before, after] : [after, before]
  const generation = { random, document: sender.forValues, flaws: 0, largestKey: 0 }
  const tried = new Set<string>()
  for (let index = 0; index < count; index++) {
    // The generator leaves optional parts out below a depth of 3, so it starts further up.
    const value = generateValue(
      generation,
      schemaOf({ ...sender, document: sender.forValues }, route),
      -random.between(0, 8),
    )
    const text = JSON.stringify(value)
    if (tried.has(text)) continue
    tried.add(text)
    if (!(await sender.judge(schemaOf(sender, route), value))) continue
    if (!(await taker.judge(schemaOf(taker, route), value))) return `${text} is refused`
    if (isRequest && (await arrivesOtherwise(trial, value))) return `${text} reaches the action otherwise`
  }
  return undefined
}

function losesField({ change, route, before, after }: Trial): boolean {
  if (!change.field) return false
  const fieldsOf = (version: Version): string[] =>
    writtenOut(version, route).match(new RegExp(`"(x_)*(${change.field})":`, 'g')) ?? []
  return fieldsOf(before).some((name) => !fieldsOf(after).includes(name))
}

/** Each action gives back the body that it got. */
async function arrivesOtherwise({ route, before, after }: Trial, value: Json): Promise<boolean> {
  const old = await sendRaw(before.app, route, JSON.stringify(value))
  const current = await sendRaw(after.app, route, JSON.stringify(value))
  if (old.statusCode !== 200 || current.statusCode !== 200) return false
  return losesPart(value, JSON.parse(old.body), JSON.parse(current.body))
}

/** Whether the new action lacks a field that the old one got, or gets another default for it. */
function losesPart(sent: Json, old: Json, current: Json): boolean {
  // An absent `name!: string | null` becomes null, but the document does not say so.
  if (sent === undefined) return old !== null && !isDeepStrictEqual(old, current)
  if (current === undefined) return true
  if (typeof old !== 'object' || old === null) return false
  return Object.keys(old).some((key) => losesPart(sent[key], old[key], current[key]))
}
