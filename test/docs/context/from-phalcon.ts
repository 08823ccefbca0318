import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { Model } from 'fastify-phalcon-openapi/model'

export declare const request: FastifyRequest<{ Body: object }>
export declare const reply: FastifyReply

export const robots = sqliteTable('robots', { id: integer().primaryKey(), name: text(), type: text() })
export class User extends Model(sqliteTable('users', { email: text(), age: integer() })) {}
