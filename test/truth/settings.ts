function wholeNumber(name: string, fallback: number): number {
  const text = process.env[name]
  if (text && !/^\d+$/.test(text)) throw new Error(`${name} must be a whole number, not ${text}`)
  return text ? Number(text) : fallback
}

/** `TRUTH_SEED=7 TRUTH_REQUESTS=100000 npx tap --timeout=0 test/truth/shop.test.ts` is a long run with other values. */
export const seed = wholeNumber('TRUTH_SEED', 1)
export const requestCount = wholeNumber('TRUTH_REQUESTS', 2000)
export const docblockCount = wholeNumber('TRUTH_DOCBLOCKS', 100)
