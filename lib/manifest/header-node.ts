export interface HeaderNode {
  name: string
  type: 'string' | 'number' | 'integer'
  /** Every path to the answer sets it. */
  always?: true
}

const named = (headers: HeaderNode[], name: string): HeaderNode | undefined =>
  headers.find((header) => header.name.toLowerCase() === name.toLowerCase())

export function withoutHeader(headers: HeaderNode[], name: string): HeaderNode[] {
  return headers.filter((header) => header !== named(headers, name))
}

/** The headers of an answer that has either these or those. */
export function joinHeaders(these: HeaderNode[], those: HeaderNode[]): HeaderNode[] {
  return [...these, ...those.filter(({ name }) => !named(these, name))].map(({ name, type }) => {
    const sides = [named(these, name), named(those, name)]
    const types = new Set(sides.flatMap((side) => side?.type ?? []))
    const joined = types.size === 1 ? type : types.has('string') ? 'string' : 'number'
    return { name, type: joined, ...(sides.every((side) => side?.always) && { always: true }) }
  })
}
