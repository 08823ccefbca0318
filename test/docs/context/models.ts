import { relations } from 'drizzle-orm'
import type { NodePgDatabase } from 'drizzle-orm/node-postgres'
import { integer, pgTable, serial, text } from 'drizzle-orm/pg-core'
import { Model } from 'fastify-phalcon-openapi/model'
import type { Validation } from 'fastify-phalcon-openapi/validation'

export { eq, isNull, like } from 'drizzle-orm'
export { withReplicas } from 'drizzle-orm/pg-core'

export const authors = pgTable('authors', { id: serial().primaryKey(), email: text(), passwordHash: text() })
export const posts = pgTable('posts', { id: serial().primaryKey(), title: text(), authorId: integer() })
export const accounts = pgTable('accounts', { id: serial().primaryKey(), password: text().notNull() })
const authorRelations = relations(authors, ({ many }) => ({ posts: many(posts) }))
const schema = { authors, posts, authorRelations }

export class Author extends Model(authors) {}
export class Post extends Model(posts) {}
export class User extends Author {}
export class Product extends Model(
  pgTable('products', { id: serial().primaryKey(), stock: integer().notNull() }),
) {}
export class Order extends Model(
  pgTable('orders', {
    id: serial().primaryKey(),
    productId: integer().notNull(),
    quantity: integer().notNull(),
  }),
) {}

export declare const db: NodePgDatabase<typeof schema>
export declare const replica: typeof db
export declare const tenants: Map<string, typeof db>
export declare const author: Author
export declare const product: Product
export declare const order: Order
export declare const validation: Validation
