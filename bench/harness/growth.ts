/** What one start or one request costs. */
export interface Cost {
  milliseconds: number
  bytes: number
}

/** For ten times the input: "about ten times", with a fifth added for noise. */
export const target = { atMost: 12 }
