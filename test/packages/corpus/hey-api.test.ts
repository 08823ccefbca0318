import { readFileSync } from 'node:fs'
import { createClient } from '@hey-api/openapi-ts'
import t from 'tap'
import { startApp } from '../../harness/start-app.js'

export interface Trip {
  point: [number, number]
  leg: [string, [number, number]]
}

export class TripController {
  createAction(_body: Trip) {}
}

t.test('a tuple has its own length in the client that hey-api generates', async (t) => {
  const app = await startApp(t, { controllers: [TripController] })
  const output = t.testdir()
  const logs = { level: 'silent', file: false } as const
  await createClient({
    input: structuredClone(app.openapi()),
    output,
    plugins: ['@hey-api/typescript'],
    logs,
  })
  t.match(
    readFileSync(`${output}/types.gen.ts`, 'utf8').replace(/\s/g, ''),
    'typeTrip={point:[number,number];leg:[string,[number,number]];}',
  )
})
