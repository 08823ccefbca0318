import { pathToFileURL } from 'node:url'
import { drizzle } from 'drizzle-orm/libsql'

// A larger app would let drizzle-kit write these from the models' tables.
const tables = `
  create table if not exists users (
    id integer primary key autoincrement, name text not null, email text not null, phone text,
    age integer not null, status text not null, website text, birthDate text, mobile text, avatar blob
  );
  create table if not exists orders (
    id integer primary key autoincrement, orderNumber text not null,
    shippingAddress text not null, items text not null, placedAt integer not null
  );
  create table if not exists accounts (
    id integer primary key autoincrement, name text not null unique, passwordHash text not null
  );
  create table if not exists sessions (
    tokenHash text primary key, accountId integer not null references accounts (id)
  );
`

/** Opens a SQLite file, which is created if it is missing. */
export async function openDatabase(file: string) {
  const database = drizzle(pathToFileURL(file).href)
  await database.$client.executeMultiple(`pragma journal_mode = wal; ${tables}`)
  return database
}
