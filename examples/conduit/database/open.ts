import { pathToFileURL } from 'node:url'
import { drizzle as openSqlite } from 'drizzle-orm/libsql'
import { drizzle as openPostgres } from 'drizzle-orm/node-postgres'
import type { FastifyBaseLogger } from 'fastify'
import { postgresUrl } from './tables.js'

// A larger app would let drizzle-kit write these from the tables.
const createTables = (key: string, moment: string) => `
  create table if not exists users (
    id ${key}, username text not null unique, email text not null unique, "passwordHash" text not null,
    bio text not null default '', image text not null default ''
  );
  create table if not exists follows (
    "followerId" integer not null references users, "authorId" integer not null references users,
    primary key ("followerId", "authorId")
  );
  create table if not exists articles (
    id ${key}, "authorId" integer not null references users, slug text not null unique, title text not null,
    description text not null, body text not null, "favoritesCount" integer not null default 0,
    "createdAt" ${moment} not null, "updatedAt" ${moment} not null
  );
  create table if not exists tags (name text primary key);
  create table if not exists taggings (
    id ${key}, "articleId" integer not null references articles on delete cascade,
    tag text not null references tags, unique ("articleId", tag)
  );
  create table if not exists favorites (
    "userId" integer not null references users, "articleId" integer not null references articles on delete cascade,
    primary key ("userId", "articleId")
  );
  create table if not exists comments (
    id ${key}, "articleId" integer not null references articles on delete cascade,
    "authorId" integer not null references users, body text not null,
    "createdAt" ${moment} not null, "updatedAt" ${moment} not null
  );
  create index if not exists articles_by_author on articles ("authorId");
  create index if not exists taggings_by_tag on taggings (tag);
  create index if not exists comments_by_article on comments ("articleId");
`

/** Opens PostgreSQL if it has a URL, and otherwise a SQLite file. Missing tables are created. */
export async function openDatabase(file: string, log: FastifyBaseLogger) {
  if (!postgresUrl) {
    const database = openSqlite(pathToFileURL(file).href)
    const tables = createTables('integer primary key autoincrement', 'integer')
    await database.$client.executeMultiple(`pragma journal_mode = wal; ${tables}`)
    return { database, close: async () => database.$client.close() }
  }
  const database = openPostgres(postgresUrl)
  database.$client.on('error', (error) => log.error(error, 'An idle database connection was lost'))
  const tables = createTables('integer primary key generated always as identity', 'timestamptz')
  // The lock makes servers that start together take turns.
  await database.$client.query(`select pg_advisory_xact_lock(hashtext('conduit')); ${tables}`)
  return { database, close: () => database.$client.end() }
}
