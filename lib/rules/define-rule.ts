import { badArgument } from './bad-argument.js'
import { fieldMessage, type MessageKey } from './default-messages.js'
import type { Rule } from './rule.js'

interface Targets {
  string: string
  number: number | bigint
  scalar: string | number | boolean
  array: unknown[]
}

interface RuleDefinition<Target extends keyof Targets> {
  target: Target
  keywords: Rule['keywords']
  exact?: boolean
  test(value: Targets[Target]): boolean
  placeholders?: Record<string, unknown>
  template: string | undefined
}

/** A rule that has the name of its default message. */
export function defineRule<Target extends keyof Targets>(
  name: MessageKey,
  rule: RuleDefinition<Target>,
): Rule {
  const { target, keywords, exact = true, test, placeholders, template } = rule
  if (template !== undefined && typeof template !== 'string') {
    throw badArgument(`The message of ${name}`, 'a string', template)
  }
  const message = fieldMessage(name, placeholders, template)
  return { name, target, keywords, exact, test, message }
}

export function assertCount(name: string, count: number): void {
  if (!Number.isSafeInteger(count) || count < 0) throw badArgument(name, 'an integer of 0 or more', count)
}
