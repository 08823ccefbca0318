import type { onRequestAsyncHookHandler } from 'fastify'

export declare class OrderController {}
export declare const requireStaff: onRequestAsyncHookHandler
