import { Pattern, Post, StringLength } from 'fastify-phalcon-openapi'
import { z } from 'zod'

type Hook =
  | { action: 'created'; repo: string; run: { url: string } }
  | { action: 'deployed'; repo: string; run: object }
  | { repo: string }

type Reply = { replies: Reply[]; text: string } | { replies: Reply[]; deletedAt: Date }

interface Tree {
  name: string
  at?: Date
  /** @uniqueItems */
  children?: Tree[]
}

export class Signup {
  @StringLength({ max: 50 }) @Pattern(/^\S+@\S+\.\S+$/) mail!: string
}

export const Rows = z.array(z.object({ id: z.number(), name: z.string() }))

export class CostController {
  @Post('/hooks') hooksAction(body: Hook[]): Hook[] {
    return body
  }
  @Post('/thread') threadAction(body: Reply): Reply {
    return body
  }
  @Post('/unchecked-thread') uncheckedThreadAction(body: { thread: unknown }): Reply {
    return body.thread as Reply
  }
  @Post('/tree') treeAction(body: Tree): Tree {
    return body
  }
  @Post('/signup') signupAction(body: Signup): Signup {
    return body
  }
  @Post('/rows') rowsAction(body: z.infer<typeof Rows>): number {
    return body.length
  }
}
