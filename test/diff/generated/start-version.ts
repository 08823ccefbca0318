import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import Fastify, { type FastifyInstance } from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import type { Json } from '../../harness/document.js'
import type { Case } from '../../reflection/types/generated/cases.js'
import { writeProject } from '../../reflection/types/generated/project.js'
import { type Judge, judgeOf } from '../../truth/judge.js'
import type { TypeChange } from './type-changes.js'

/** A running app with the old types of some changes, or with the new. Each has a POST to `…/in` and to `…/out`. */
export interface Version {
  app: FastifyInstance
  document: Json
  judge: Judge
  /** The document to make values from. */
  forValues: Json
}

export async function startVersion(changes: TypeChange[], side: 'before' | 'after'): Promise<Version> {
  const cases = changes.map((change): Case => {
    const lines = change[side].split('\n')
    const type = { text: lines.pop()!, value: () => null }
    return {
      name: change.name,
      type,
      declarations: lines,
      oddities: new Set(),
      fitting: [],
      unfitting: [],
      ruleBreaking: [],
    }
  })
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'diff-')))
  try {
    const module = await import(pathToFileURL(writeProject(folder, cases)).href)
    const controllers = changes.map(({ name }) => module[`${name}Controller`])
    const app = Fastify({ pluginTimeout: 0, logger: { stream: { write() {} } } })
    await app.register(phalconStyleOpenApi, {
      title: 'Types',
      version: '1',
      controllers,
      docs: false,
      cache: false,
    })
    await app.ready()
    const document = app.openapi()
    return { app, document, judge: judgeOf(document), forValues: withoutLookaheads(document) }
  } finally {
    rmSync(folder, { recursive: true })
  }
}

/** fast-check cannot make text for a pattern with `(?!…)`. The judge sorts out what does not fit the real one. */
function withoutLookaheads(document: Json): Json {
  return JSON.parse(JSON.stringify(document), (key, value) =>
    key === 'pattern' ? value.replace(/\(\?![^()]*\)/g, '') : value,
  )
}
