import { shareDrivers } from '../../harness/share-drivers.js'

shareDrivers(new URL('package.json', import.meta.url))

export const { drizzle: onMysql } = await import('drizzle-orm/mysql2')
export const { drizzle: onPostgresJs } = await import('drizzle-orm/postgres-js')
