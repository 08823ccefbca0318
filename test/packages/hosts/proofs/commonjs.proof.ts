import { Table } from 'drizzle-orm'
import { Type } from '@sinclair/typebox'
import t from 'tap'

// The compiler would turn `import()` into `require()`.
const importModule = new Function('name', 'return import(name)')

t.test('the tests have run as CommonJS, beside the package as an ES module', async (t) => {
  t.equal(typeof module, 'object')
  t.equal(require('fastify-phalcon-openapi/model')[Symbol.toStringTag], 'Module')
  t.not((await importModule('drizzle-orm')).Table, Table, 'so each has a Drizzle of its own')
  t.not((await importModule('@sinclair/typebox')).Type, Type, 'and a TypeBox')
})
