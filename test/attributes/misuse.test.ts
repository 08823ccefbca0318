import t from 'tap'
import { ApiIgnore, Email, FileUpload, NotBlank, Url } from 'fastify-phalcon-openapi'

for (const attribute of [NotBlank, Email, Url, FileUpload, ApiIgnore]) {
  t.test(`@${attribute.name} without parentheses is refused`, async (t) => {
    const refusal = { code: 'FST_PHALCON_INVALID_ATTRIBUTE', message: /needs parentheses/ }
    t.throws(() => {
      class Standard {
        @attribute field!: string
      }
      return Standard
    }, refusal)
    t.throws(() => attribute(class Legacy {}.prototype, 'field', undefined), refusal)
  })
}
