import type { Readable } from 'node:stream'
import type { Body, Cookie, Header, int, Path, Principal, Query } from 'fastify-phalcon-openapi'

type Same<One, Other> =
  (<T>() => T extends One ? 1 : 2) extends <T>() => T extends Other ? 1 : 2 ? true : false

type Vanishes<Value> = Same<
  [
    Header<Value, 'X-Name'>,
    Cookie<Value>,
    Path<Value>,
    Query<Value>,
    Body<Value, 'a/b' | 'c/d'>,
    Principal<Value>,
  ],
  [Value, Value, Value, Value, Value, Value]
>

class User {
  #secret = 1
  read(): number {
    return this.#secret
  }
}

export const vanish: true[] = [
  true satisfies Vanishes<string>,
  true satisfies Vanishes<int>,
  true satisfies Vanishes<boolean>,
  true satisfies Vanishes<'a' | 'b' | 1>,
  true satisfies Vanishes<string | null | undefined>,
  true satisfies Vanishes<null>,
  true satisfies Vanishes<unknown>,
  true satisfies Vanishes<readonly [int, string]>,
  true satisfies Vanishes<{ kind: 'a' } | { kind: 'b'; b: int }>,
  true satisfies Vanishes<User>,
  true satisfies Vanishes<Readable>,
]

type Key = Header<string, 'Idempotency-Key'>
type Form<Value> = Body<Value, 'application/x-www-form-urlencoded'>

class OrderController {
  createAction(
    form: Form<{ sku: string }>,
    key: Key,
    user: Principal<User | null>,
    dry: Query<boolean> = false,
  ) {
    return { sku: form.sku, key, id: user?.read(), dry }
  }
}

// A unit test passes plain values, and gets plain values.
const result = new OrderController().createAction({ sku: 'a' }, 'key', null, true)
export const plain: Same<typeof result, { sku: string; key: string; id: number | undefined; dry: boolean }> =
  true

// @ts-expect-error -- the marked type still holds
new OrderController().createAction({ sku: 'a' }, 5, null)
// @ts-expect-error -- a name is text
export type Numbered = Header<string, 5>
