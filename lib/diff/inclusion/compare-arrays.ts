import { type Alternative, valuesOf } from '../schema/alternative.js'
import { itemAt, lengthRange, prefixLength } from '../schema/arrays.js'
import { compareDefaults } from './compare-defaults.js'
import { compareCounts } from './compare-scalars.js'
import { certain, type Conditions, type InclusionContext, type InclusionNeed } from './difference.js'

export function compareArrays(sent: Alternative, taken: Alternative, context: InclusionContext): Conditions {
  const [sentLength, takenLength] = [lengthRange(sent), lengthRange(taken)]
  const reasons = compareCounts('Items', sentLength, takenLength)
  if (isUnique(taken) && !isUnique(sent) && sentLength.max > 1)
    reasons.push(certain({ kind: 'rule', rule: 'uniqueItems', sent: 'false', taken: 'true' }))

  // The position after the longer prefix stands for all the rest.
  const restIndex = Math.max(prefixLength(sent), prefixLength(taken))
  const count = Math.min(restIndex + 1, sentLength.max, takenLength.max)
  const needs: InclusionNeed[] = []
  for (let index = 0; index < count; index++) {
    const step = index === restIndex ? '[]' : `[${index}]`
    const [sentItem, takenItem] = [itemAt(sent, index), itemAt(taken, index)]
    needs.push({ step, goal: context.goal(sentItem, takenItem) })
    const isOptional = index < restIndex && index >= Math.max(sentLength.min, takenLength.min)
    if (isOptional) reasons.push(...compareDefaults(sentItem, takenItem, sent.reader.direction, step))
  }
  return { reasons, needs }
}

function isUnique(array: Alternative): boolean {
  return valuesOf(array, 'uniqueItems').includes(true)
}
