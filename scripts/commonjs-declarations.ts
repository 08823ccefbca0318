// Copies the declarations of `Model` for CommonJS apps.
//
// Drizzle has one set of declarations for `import` and another for `require`, and their classes do not match.
// The copies resolve Drizzle as a CommonJS app does, so that `Model` takes that app's tables.

import { readFileSync, writeFileSync } from 'node:fs'

const folder = 'dist/lib/model'

/** The files that name Drizzle's types, and the entry point that leads to them. */
const names = ['index', 'model', 'model-types']

for (const name of names) {
  let text = readFileSync(`${folder}/${name}.d.ts`, 'utf8')
  text = text.replaceAll("from 'drizzle-orm'", "from 'drizzle-orm' with { 'resolution-mode': 'require' }")
  for (const imported of names) text = text.replaceAll(`'./${imported}.js'`, `'./${imported}-for-require.js'`)
  writeFileSync(`${folder}/${name}-for-require.d.ts`, text)
}
