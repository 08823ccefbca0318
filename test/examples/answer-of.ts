/** The status and the body of a call, to compare both at once. */
export async function answerOf(call: Promise<{ status: number; body: unknown }>): Promise<[number, unknown]> {
  const { status, body } = await call
  return [status, body]
}
