import { integer, pgTable as table, primaryKey, text, timestamp } from 'drizzle-orm/pg-core'

const id = () => integer().primaryKey().generatedAlwaysAsIdentity()
const moment = () =>
  timestamp({ withTimezone: true })
    .notNull()
    .$default(() => new Date())

export const users = table('users', {
  id: id(),
  username: text().notNull().unique(),
  email: text().notNull().unique(),
  passwordHash: text().notNull(),
  bio: text().notNull().default(''),
  image: text().notNull().default(''),
})

export const follows = table(
  'follows',
  { followerId: integer().notNull(), authorId: integer().notNull() },
  ({ followerId, authorId }) => [primaryKey({ columns: [followerId, authorId] })],
)

export const articles = table('articles', {
  id: id(),
  authorId: integer().notNull(),
  slug: text().notNull().unique(),
  title: text().notNull(),
  description: text().notNull(),
  body: text().notNull(),
  favoritesCount: integer().notNull().default(0),
  createdAt: moment(),
  updatedAt: moment(),
})

export const tags = table('tags', { name: text().primaryKey() })

export const taggings = table('taggings', { id: id(), articleId: integer().notNull(), tag: text().notNull() })

export const favorites = table(
  'favorites',
  { userId: integer().notNull(), articleId: integer().notNull() },
  ({ userId, articleId }) => [primaryKey({ columns: [userId, articleId] })],
)

export const comments = table('comments', {
  id: id(),
  articleId: integer().notNull(),
  authorId: integer().notNull(),
  body: text().notNull(),
  createdAt: moment(),
  updatedAt: moment(),
})
