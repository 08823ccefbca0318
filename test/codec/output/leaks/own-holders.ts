import type { Holder } from './hunt-leaks.js'

const module = new URL('../fixtures/secret-holders.js', import.meta.url)
const names = ['byAttribute', 'byTag', 'byAlias', 'inheriting', 'spreading', 'byToJson', 'byRunTimeToJson']

/** The ways to keep a secret that need no other package. */
export const ownHolders: Holder[] = [
  ...names.map((name) => ({ module, name })),
  { module, name: 'hiddenColumn', needsOwnType: true },
  { module, name: 'taggedRow', needsOwnType: true },
]
