import { fileURLToPath } from 'node:url'
import t from 'tap'
import { assertCodeCompiles } from '../../docs/assert-code-compiles.js'

const home = fileURLToPath(new URL('.', import.meta.url))

t.test("the docs' code compiles", async (t) => assertCodeCompiles(t, ['docs/hosts.md'], home))
