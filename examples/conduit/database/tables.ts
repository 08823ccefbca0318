import * as postgres from './postgres.js'
import * as sqlite from './sqlite.js'

export const postgresUrl = process.env.POSTGRES_URL

// A Drizzle table belongs to one kind of database. An app that has chosen its kind needs just one of the two files.
export const { users, follows, articles, tags, taggings, favorites, comments } = postgresUrl
  ? postgres
  : sqlite
