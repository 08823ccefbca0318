interface Visit<Node> {
  node: Node
  order: number
  /** The lowest `order` of an open node that this one leads to. */
  lowest: number
  /** Its place in the stack of open nodes. */
  height: number
  successors: Iterator<Node>
}

/**
 * The groups of nodes that all lead to each other. A node on no cycle is a group of its own. Each group comes after
 * those that it leads to. This is Tarjan's algorithm, with a stack of its own.
 */
export function strongComponents<Node>(
  nodes: Iterable<Node>,
  successorsOf: (node: Node) => Node[],
): Node[][] {
  const components: Node[][] = []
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
    // A finished node lowers no other.
    for (const node of component) orders.set(node, Infinity)
    components.push(component)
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
  return components
}
