import type { Literal, ObjectShape, Shape, UnionShape } from '../../schema/shape/shape.js'
import { discriminatorOf, leaves } from '../../schema/shape/union.js'
import { hasType, leafProblems, type Problem, problem, wrongType } from './leaf-problems.js'

export type Path = (string | number)[]
type Data = Record<string, unknown>

export interface Finding {
  path: Path
  problem: Problem
}

/** A walk through one value, which ends as soon as it has found enough. */
class Walk {
  readonly findings: Finding[] = []
  readonly #path: Path = []

  constructor(readonly limit: number) {}

  get isDone(): boolean {
    return this.findings.length >= this.limit
  }

  visit(shape: Shape, value: unknown): void {
    if (shape.kind === 'unknown' && !shape.rules) return
    if (shape.kind === 'union') return this.#union(shape, value)
    for (const each of leafProblems(shape, value)) this.#report(each)
    if (typeof value !== 'object' || !hasType(shape, value)) return
    if (shape.kind === 'object') return this.#object(shape, value as Data)
    if (shape.kind !== 'array' && shape.kind !== 'tuple') return
    const items = value as unknown[]
    for (let index = 0; index < items.length && !this.isDone; index++) {
      const item = shape.kind === 'array' ? shape.items : (shape.items[index] ?? shape.rest)
      if (item) this.#enter(index, item, items[index])
    }
  }

  #report(found: Problem, ...below: Path): void {
    if (!this.isDone) this.findings.push({ path: [...this.#path, ...below], problem: found })
  }

  #enter(key: string | number, shape: Shape, value: unknown): void {
    if (this.isDone) return
    this.#path.push(key)
    this.visit(shape, value)
    this.#path.pop()
  }

  #object({ fields, rest, keyPattern, closed }: ObjectShape, data: Data): void {
    for (const { name, shape, absent } of fields) {
      if (Object.hasOwn(data, name)) this.#enter(name, shape, data[name])
      else if (absent === 'required') this.#report(problem('required'), name)
    }
    if (!rest && !closed) return
    const pattern = keyPattern ? new RegExp(keyPattern, 'u') : undefined
    for (const key of Object.keys(data)) {
      if (this.isDone) return
      if (fields.some(({ name }) => name === key)) continue
      if (rest && (pattern?.test(key) ?? true)) this.#enter(key, rest, data[key])
      else if (closed) this.#report(problem('unknownField'), key)
    }
  }

  #union(shape: UnionShape, value: unknown): void {
    const candidates = leaves(shape).filter((member) => hasType(member, value))
    if (candidates.length === 0) return this.#report(wrongType(shape, value))
    if (candidates.length === 1) return this.visit(candidates[0]!, value)
    const discriminator = discriminatorOf(candidates)
    if (discriminator) {
      const { name, members } = discriminator
      const member = members.get((value as Data)[name] as Literal)
      if (member) return this.visit(member, value)
      if (!Object.hasOwn(value as Data, name)) return this.#report(problem('required'), name)
      return this.#report(problem('oneOf', { domain: [...members.keys()] }), name)
    }
    if (chooseMember(shape, value)) return
    const [best, second] = byKnownKeys(candidates, value)
    if (knownKeys(best!, value) > knownKeys(second!, value) && this.limit > 1) return this.visit(best!, value)
    this.#report(problem('union'))
  }
}

/** Why a value does not fit its shape: at most `limit` findings, in field order. */
export function explain(shape: Shape, value: unknown, limit: number): Finding[] {
  const walk = new Walk(limit)
  walk.visit(shape, value)
  return walk.findings
}

function knownKeys(shape: Shape, value: unknown): number {
  return shape.kind === 'object'
    ? shape.fields.filter(({ name }) => Object.hasOwn(value as Data, name)).length
    : 0
}

function byKnownKeys(members: Shape[], value: unknown): Shape[] {
  return members.toSorted((a, b) => knownKeys(b, value) - knownKeys(a, value))
}

const choices = new WeakMap<UnionShape, WeakMap<object, Shape | undefined>>()

/** The member that a value fits and that keeps most of its keys. Answers are kept, so nested unions stay linear. */
export function chooseMember(shape: UnionShape, value: unknown): Shape | undefined {
  const choose = (): Shape | undefined => {
    const candidates = leaves(shape).filter((member) => hasType(member, value))
    const tag = discriminatorOf(candidates)
    const ranked = tag
      ? [tag.members.get((value as Data)[tag.name] as Literal)]
      : byKnownKeys(candidates, value)
    return ranked.find((member) => member && explain(member, value, 1).length === 0)
  }
  if (typeof value !== 'object' || value === null) return choose()
  let known = choices.get(shape)
  if (!known) choices.set(shape, (known = new WeakMap()))
  if (!known.has(value)) known.set(value, choose())
  return known.get(value)
}
