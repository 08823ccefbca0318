interface Visit<Node> {
  node: Node
  order: number
  /** The lowest `order` of an open node that this one leads to. */
  lowest: number
  /** Its place in the stack of open nodes. */
  height: number
  successors: Iterator<Node>
}

/** The nodes that lead back to themselves through another: Tarjan's algorithm, with a stack of its own. */
export function nodesOnCycles<Node>(nodes: Iterable<Node>, successorsOf: (node: Node) => Node[]): Set<Node> {
  const onCycles = new Set<Node>()
  const orders = new Map<Node, number>()
  const open: Node[] = []
  const visits: Visit<Node>[] = []

  const enter = (node: Node): void => {
    const order = orders.size
    orders.set(node, order)
    visits.push({ node, order, lowest: order, height: open.length, successors: successorsOf(node).values() })
    open.push(node)
  }

  const leave = (): void => {
    const { order, lowest, height } = visits.pop()!
    const caller = visits.at(-1)
    if (caller) caller.lowest = Math.min(caller.lowest, lowest)
    if (lowest < order) return
    const component = open.splice(height)
    for (const node of component) {
      // A finished node lowers no other.
      orders.set(node, Infinity)
      if (component.length > 1) onCycles.add(node)
    }
  }

  for (const start of nodes) {
    if (!orders.has(start)) enter(start)
    while (visits.length > 0) {
      const visit = visits.at(-1)!
      const next = visit.successors.next()
      if (next.done) leave()
      else if (orders.has(next.value)) visit.lowest = Math.min(visit.lowest, orders.get(next.value)!)
      else enter(next.value)
    }
  }
  return onCycles
}
