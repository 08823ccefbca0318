import { InvalidAction } from '../../diagnostics/errors.js'
import type { ObjectShape } from '../../schema/shape/shape.js'
import { fitsInUrl } from '../../schema/shape/union.js'
import type { NamedGroup } from './inputs.js'
import { fitsAsRest, fitsInQuery } from './text-forms.js'

export function checkQuery(groups: ObjectShape[], place: string): void {
  const fields = groups.flatMap((group) => group.fields)
  for (const field of fields) {
    if (fields.find(({ name }) => name === field.name) !== field) {
      throw new InvalidAction(place, `the query parameter ${field.name} is declared twice. Rename one.`)
    }
    if (!fitsInQuery(field.shape)) {
      const fix = 'Give it a type other than unknown, and send any file in a body.'
      throw new InvalidAction(place, `${field.name} cannot be read from a query string. ${fix}`)
    }
  }
}

/** A record takes every key of the query string that is not one of its own fields. */
export function checkQueryRecord(groups: ObjectShape[], place: string): void {
  const record = groups.find(({ rest }) => rest)
  if (!record || (groups.length === 1 && fitsAsRest(record.rest))) return
  const fix = "Give it a name, as in Query<Filter, 'filter'>."
  throw new InvalidAction(place, `a record can only be the whole query string, of scalars. ${fix}`)
}

export function checkNamed(groups: NamedGroup[], kind: 'header' | 'cookie', place: string): void {
  const seen = new Set<string>()
  for (const { shape, names } of groups) {
    for (const [index, name] of names.entries()) {
      const refuse = (reason: string): Error => new InvalidAction(place, `the ${kind} ${name} ${reason}`)
      const key = kind === 'header' ? name.toLowerCase() : name
      if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
        throw refuse('has a name that HTTP does not allow. Give another as the second type argument.')
      if (seen.has(key)) throw refuse('is declared twice. Remove one.')
      if (!fitsInUrl(shape.fields[index]!.shape)) throw refuse('must be a scalar or an array of scalars.')
      seen.add(key)
    }
  }
}
