const LEVELS = { warn: 40, error: 50 }

/** Fastify options that log to memory, and the lines logged so far. */
export function captureLog() {
  const lines: string[] = []
  return {
    server: {
      logger: { level: 'warn', base: null, stream: { write: (line: string) => void lines.push(line) } },
    },
    lines: (level: keyof typeof LEVELS) => lines.filter((line) => JSON.parse(line).level === LEVELS[level]),
    clear: () => void lines.splice(0),
  }
}
