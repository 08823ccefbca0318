import { strongComponents } from './strong-components.js'

/** The nodes that lead back to themselves through another. */
export function nodesOnCycles<Node>(nodes: Iterable<Node>, successorsOf: (node: Node) => Node[]): Set<Node> {
  const cycles = strongComponents(nodes, successorsOf).filter(({ length }) => length > 1)
  return new Set(cycles.flat())
}
