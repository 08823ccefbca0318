import { executionAsyncResource } from 'node:async_hooks'

const kept: { record?: object } = {}

/**
 * If a full garbage collection finds no pending `process.nextTick`, V8 forgets the layout of its records, and
 * from then on builds each one slowly. Every request needs several, so that costs a fifth of a small one's
 * time. Start-up tends to bring on such a collection, and holding one record keeps the layout alive.
 */
export function keepTicksFast(): void {
  process.nextTick(() => (kept.record = executionAsyncResource()))
}
