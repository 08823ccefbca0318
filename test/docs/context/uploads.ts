export { randomUUID } from 'node:crypto'
export { writeFile } from 'node:fs/promises'
