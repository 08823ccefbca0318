/** One controller of a generated app. Its field and bound are its own, so that no two schemas are equal. */
export interface Resource {
  name: string
  file: string
  path: string
  field: string
  maximum: number
}

const OPERATIONS_PER_RESOURCE = 5
const LETTERS = 'abcdefghijklmnopqrstuvwxyz'

export function resourcesFor(operations: number): Resource[] {
  return Array.from({ length: operations / OPERATIONS_PER_RESOURCE }, (_, index) => {
    const first = LETTERS.charAt(Math.floor(index / LETTERS.length))
    const second = LETTERS.charAt(index % LETTERS.length)
    return {
      name: `${first.toUpperCase()}${second}Item`,
      file: `${first}${second}-item`,
      path: `/${first}${second}-items`,
      field: `${first}${second}Flag`,
      maximum: 1000 + index,
    }
  })
}
