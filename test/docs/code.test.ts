import { readdirSync } from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { assertCodeCompiles } from './assert-code-compiles.js'
import { root } from './modules-of.js'

/** Their code imports libraries that only a test package has, and that package compiles it. */
const compiledElsewhere = ['docs/hosts.md', 'docs/orms.md']

const pages = readdirSync(path.join(root, 'docs'))
  .map((name) => `docs/${name}`)
  .filter((page) => !compiledElsewhere.includes(page))

t.test("the docs' code compiles", async (t) => assertCodeCompiles(t, ['README.md', ...pages]))
