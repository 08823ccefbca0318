/** What one look at a node shows. */
export interface Inspected<Node> {
  passes: boolean
  successors: Node[]
}

/**
 * Makes a function that tells whether a node passes, or leads to one that does. One walk answers for all the nodes that
 * it meets, so each is inspected once, however many are asked about.
 */
export function leadsToTest<Node extends object>(
  inspect: (node: Node) => Inspected<Node>,
): (node: Node) => boolean {
  const answers = new WeakMap<Node, boolean>()
  return (root) => {
    const known = answers.get(root)
    if (known !== undefined) return known

    // A loop over a map or a set also visits what is added on the way.
    const predecessors = new Map<Node, Node[]>([[root, []]])
    const leading = new Set<Node>()
    for (const node of predecessors.keys()) {
      const { passes, successors } = inspect(node)
      if (passes) {
        leading.add(node)
        continue
      }
      for (const successor of successors) {
        const answer = answers.get(successor)
        if (answer) leading.add(node)
        if (answer !== undefined) continue
        const others = predecessors.get(successor)
        if (others) others.push(node)
        else predecessors.set(successor, [node])
      }
    }
    for (const node of leading) {
      for (const predecessor of predecessors.get(node)!) leading.add(predecessor)
    }
    for (const node of predecessors.keys()) answers.set(node, leading.has(node))
    return leading.has(root)
  }
}
