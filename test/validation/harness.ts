import { inspect } from 'node:util'
import { Validation, type Messages, type ValidatorInterface } from 'fastify-phalcon-openapi/validation'
import t from 'tap'

export const texts = (messages: Messages) => [...messages].map(String)

/** The messages that one validator gives for a field named `field`. */
export async function judge(validator: ValidatorInterface, value: unknown): Promise<string[]> {
  return texts(await new Validation().add('field', validator).validate({ field: value }))
}

/** Failing values are listed under the one message that each must get, less its leading `field`. */
export function table(
  title: string,
  validator: ValidatorInterface,
  passing: unknown[],
  failing: Record<string, unknown[]>,
): void {
  void t.test(title, async (t) => {
    for (const value of passing) t.strictSame(await judge(validator, value), [], `passes ${inspect(value)}`)
    for (const [message, values] of Object.entries(failing)) {
      for (const value of values) {
        t.strictSame(await judge(validator, value), [`field ${message}`], `refuses ${inspect(value)}`)
      }
    }
  })
}

export const refusal = (message: RegExp | string) => ({ name: 'ValidationException', message })
