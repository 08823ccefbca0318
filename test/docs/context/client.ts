import type { ApiSuccess, Order } from '../../examples/clients/shop.js'

export declare const authorization: string
export declare const bytes: Uint8Array<ArrayBuffer>
export declare const text: string
export declare const api: { listOrderExport(): Promise<ApiSuccess<200, AsyncIterable<Order>>> }
export declare function show(order: Order): void
