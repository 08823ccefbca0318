import type {} from '@fastify/jwt'
import type {} from '@fastify/websocket'

export { NewOrder, orders } from './responses.js'
