import { shareDrivers } from '../../harness/share-drivers.js'

shareDrivers(new URL('package.json', import.meta.url))

export const { drizzle } = await import('drizzle-orm/better-sqlite3')
