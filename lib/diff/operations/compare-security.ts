import { isPlainObject } from '../../rules/is-plain-object.js'
import type { Direction } from '../../schema/shape/shape.js'
import type { ApiDocument } from '../document/api-document.js'
import type { JsonObject } from '../document/json.js'
import { byRole, type ChangeLog, mapBoth, readBoth, type Site, type Versions } from './change-log.js'
import type { SecurityChoice } from './read-operations.js'

const comparedFields = ['type', 'in', 'name', 'scheme', 'openIdConnectUrl', 'flows']

/** Compares what the operations ask for, and the security schemes that they use. */
export class SecurityComparison {
  readonly #schemes: Versions<Map<string, JsonObject>>
  /** The old name of each scheme that has only been renamed, by its new name. */
  readonly #oldNames = new Map<string, string>()
  readonly #comparedSchemes = new Set<string>()

  constructor(readonly log: ChangeLog) {
    this.#schemes = readBoth(log, log.documents, readSchemes)
    const { before, after } = this.#schemes
    // Two schemes may be defined alike and take different tokens, so one that both documents have is never renamed.
    const added = [...after.keys()].filter((name) => !before.has(name))
    for (const [oldName, scheme] of before) {
      if (after.has(oldName)) continue
      const alike = added.filter((name) => credentialOf(after.get(name)!) === credentialOf(scheme))
      if (alike.length === 1 && !this.#oldNames.has(alike[0]!)) this.#oldNames.set(alike[0]!, oldName)
    }
  }

  /** Each way in which a request was signed in must still do. For a webhook, it is the API that signs in. */
  compare(site: Site, written: Versions<SecurityChoice[]>, direction: Direction): void {
    for (const name of written.after.flatMap((choice) => [...choice.keys()]))
      this.#compareScheme(name, written.before)
    const choices = {
      before: written.before,
      after: written.after.map((choice) => this.#withOldNames(choice)),
    }
    const { before, after } = mapBoth(choices, describeChoices)
    if (before === after) return

    const { sent, taken } = byRole(choices, direction)
    const ownSite = { ...site, place: 'security' }
    const message = `It needed ${before}, and now needs ${after}.`
    const signedIn = taken.filter((choice) => choice.size > 0)
    const isIgnored = (own: SecurityChoice): boolean =>
      own.size > 0 && signedIn.length > 0 && !satisfiesOne(own, signedIn)
    if (!sent.every((own) => satisfiesOne(own, taken)))
      this.log.add(ownSite, 'breaks', message, before, after)
    else if (sent.some(isIgnored))
      this.log.add(ownSite, 'cannot-tell', `${message} A caller may no longer be recognised.`, before, after)
    else this.log.add(ownSite, 'safe', message, before, after)
  }

  #withOldNames(choice: SecurityChoice): SecurityChoice {
    return new Map([...choice].map(([name, scopes]) => [this.#oldNames.get(name) ?? name, scopes]))
  }

  /** Compares a scheme once, when an operation first turns out to use it in both documents. */
  #compareScheme(name: string, oldChoices: SecurityChoice[]): void {
    const oldName = this.#oldNames.get(name) ?? name
    if (this.#comparedSchemes.has(name) || !oldChoices.some((choice) => choice.has(oldName))) return
    this.#comparedSchemes.add(name)
    const { log } = this
    const site = { operation: null, place: 'security schemes', path: oldName }
    if (name !== oldName) log.add(site, 'renames', `It is now named ${name}.`, name)

    // A plain route may name a scheme that the document does not define.
    const schemes = {
      before: this.#schemes.before.get(oldName) ?? {},
      after: this.#schemes.after.get(name) ?? {},
    }
    const { before, after } = mapBoth(schemes, credentialOf)
    if (before !== after)
      return log.add(site, 'breaks', `It was ${before}, and is now ${after}.`, before, after)
    log.addUnknownFields(site, schemes, comparedFields)
    compareFlows(log, site, schemes)
  }
}

function readSchemes(document: ApiDocument): Map<string, JsonObject> {
  const { securitySchemes } = document.object(document.root.components ?? {}, 'components')
  const entries = document.entries(securitySchemes, 'securitySchemes')
  return new Map(
    entries.map(([name, scheme]) => [name, document.object(scheme, `the security scheme ${name}`)]),
  )
}

/** What a caller sends for a scheme. */
function credentialOf(scheme: JsonObject): string {
  if (scheme.type === 'http') return `HTTP ${String(scheme.scheme).toLowerCase()}`
  if (scheme.type === 'openIdConnect') return `OpenID Connect at ${scheme.openIdConnectUrl}`
  if (scheme.type !== 'apiKey') return String(scheme.type ?? 'undefined')
  const name = scheme.in === 'header' ? String(scheme.name).toLowerCase() : scheme.name
  return `an API key in the ${scheme.in} ${name}`
}

/** Each OAuth flow must stay at its addresses. The scopes that count are those that operations ask for. */
function compareFlows(log: ChangeLog, site: Site, schemes: Versions<JsonObject>): void {
  const flows = readBoth(log, schemes, (scheme, document) => new Map(document.entries(scheme.flows, 'flows')))
  for (const [name, before] of flows.before) {
    const after = flows.after.get(name)
    if (!isPlainObject(before) || !isPlainObject(after)) {
      if (!log.sameness.isSameValue(before, after))
        log.add(site, 'breaks', `The flow ${name} is gone.`, 'flow', name)
      continue
    }
    const urls = ['authorizationUrl', 'tokenUrl', 'refreshUrl']
    for (const url of urls.filter((each) => before[each] !== undefined && before[each] !== after[each]))
      log.add(
        site,
        'breaks',
        `The ${url} of the flow ${name} is no longer ${before[url]}.`,
        name,
        url,
        after[url],
      )
    log.addUnknownFields(site, { before, after }, [...urls, 'scopes'])
  }
}

/** Whether a request with the credentials of `own` passes one of the choices. */
function satisfiesOne(own: SecurityChoice, choices: SecurityChoice[]): boolean {
  const has = ([name, scopes]: [string, string[]]): boolean =>
    own.has(name) && scopes.every((scope) => own.get(name)!.includes(scope))
  return choices.some((choice) => [...choice].every(has))
}

/** Such as `apiKey or bearerAuth (admin)`. The order in the document makes no difference. */
function describeChoices(choices: SecurityChoice[]): string {
  const describeScheme = ([name, scopes]: [string, string[]]): string =>
    scopes.length > 0 ? `${name} (${scopes.toSorted().join(', ')})` : name
  const texts = choices.map((choice) => [...choice].map(describeScheme).sort().join(' and ') || 'no sign-in')
  return [...new Set(texts)].sort().join(' or ')
}
