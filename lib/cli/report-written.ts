import path from 'node:path'
import type { Manifest } from '../manifest/manifest.js'

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`

export function reportWritten(file: string, manifest: Manifest): void {
  const controllers = Object.values(manifest.controllers).filter(({ actions }) => actions.length > 0)
  const actions = controllers.flatMap((controller) => controller.actions)
  const contents = `${count(controllers.length, 'controller')}, ${count(actions.length, 'action')}`
  console.log(`Wrote ${path.relative('.', file)}: ${contents}`)
}
