/** Tarjan's strongly connected components, with a stack of its own since chains can be long. */
export function findComponents<Node>(
  nodes: Iterable<Node>,
  successorsOf: (node: Node) => readonly Node[],
): Map<Node, readonly Node[]> {
  const components = new Map<Node, readonly Node[]>();
  const depths = new Map<Node, number>();
  const open: Node[] = [];
  const path: { node: Node; depth: number; lowest: number; rest: Node[] }[] = [];
  const enter = (node: Node): void => {
    const depth = open.push(node) - 1;
    depths.set(node, depth);
    path.push({ node, depth, lowest: depth, rest: [...successorsOf(node)] });
  };
  for (const start of nodes) {
    if (!depths.has(start)) enter(start);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const next = step.rest.pop();
      if (next !== undefined) {
        if (!depths.has(next)) enter(next);
        else if (!components.has(next)) step.lowest = Math.min(step.lowest, depths.get(next)!);
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, step.lowest);
      if (step.lowest < step.depth) continue;
      const members = open.splice(step.depth);
      for (const member of members) components.set(member, members);
    }
  }
  return components;
}
