import { groupBy } from '../graph/group-by.js'
import { onceForEach } from '../graph/once-for-each.js'
import type { Identity } from '../schema/shape/shape.js'

/** A component's name may only hold letters, digits, `.`, `-` and `_`. */
function legalName(name: string): string {
  const plain = name.replaceAll('ß', 'ss').normalize('NFKD').replace(/\p{M}/gu, '')
  const escaped = plain.replace(/[^\w.-]/gu, (other) =>
    /[\p{L}\p{N}]/u.test(other) ? `U${other.codePointAt(0)!.toString(16).toUpperCase()}` : '_',
  )
  return escaped || 'Unnamed'
}

/** The folders and the file of a declaration, innermost first, as words for a name. */
function qualifiers({ file, name }: Identity): string[] {
  const parts = file
    .replace(/(?:\.d)?\.\w+$/, '')
    .split('/')
    .filter((part) => !/^(?:\.*|index|node_modules)$/.test(part))
  const words = parts.map((part) =>
    part.replace(/(?:^|[^\p{L}\p{N}]+)(.?)/gu, (_, first: string) => first.toUpperCase()),
  )
  return words.filter((word) => word !== name).reverse()
}

/** Every type of one name is qualified by the part of its path that tells it apart, whatever their order. */
function qualify(sameNamed: Identity[]): string[] {
  const paths = sameNamed.map(qualifiers)
  const common = paths[0]!.filter((word) => paths.every((path) => path.includes(word)))
  const telling = paths.map((path) => path.filter((word) => !common.includes(word)))
  const longest = telling.reduce((most, { length }) => Math.max(most, length), 1)
  let names: string[] = []
  for (let depth = 1; depth <= longest; depth++) {
    names = sameNamed.map(({ name }, index) =>
      legalName(telling[index]!.slice(0, depth).reverse().join('') + name),
    )
    if (new Set(names).size === names.length) break
  }
  return names
}

/** A legal name of its own for each type, by its key. */
export function componentNames(identities: Identity[]): Map<string, string> {
  const sorted = identities.toSorted((a, b) => (a.key < b.key ? -1 : 1))
  const byName = groupBy(sorted, ({ name }) => legalName(name))

  const names = new Map<string, string>()
  const taken = new Set([...byName].flatMap(([name, sameNamed]) => (sameNamed.length === 1 ? [name] : [])))
  for (const [name, sameNamed] of byName) {
    const wanted = sameNamed.length === 1 ? [name] : qualify(sameNamed).map((each) => takeName(each, taken))
    sameNamed.forEach(({ key }, index) => names.set(key, wanted[index]!))
  }
  return names
}

/** For a set of taken names: the last number that each wanted name has been given. */
const lastNumbersOf = onceForEach((_taken: Set<string>) => new Map<string, number>())

/** The wanted name, with a number if it is taken. */
export function takeName(wanted: string, taken: Set<string>): string {
  const lastNumbers = lastNumbersOf(taken)
  let number = lastNumbers.get(wanted) ?? 1
  let free = wanted
  while (taken.has(free)) {
    number++
    free = `${wanted}${number}`
  }
  lastNumbers.set(wanted, number)
  taken.add(free)
  return free
}
