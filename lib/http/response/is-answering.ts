import type { ActionContext } from '../../controller/action-context.js'

/** Whether the action has begun an answer that does not pass through `reply.send`. */
export function isAnswering({ hasReply, reply }: ActionContext): boolean {
  if (!hasReply) return false
  const isPipedInto = reply.raw.listenerCount('unpipe') > 0
  const isKeptOpen = (reply as { sse?: { shouldKeepAlive?: boolean } }).sse?.shouldKeepAlive === true
  return reply.raw.headersSent || isPipedInto || isKeptOpen
}
