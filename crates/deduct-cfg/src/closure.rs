//! Closing sets over a graph with one union for each edge, whatever the order of the nodes.

/// Calls `merge(from, to)` so that each node's set ends up with those of all nodes that lead to it.
pub fn close<E>(
    nodes: usize,
    edges: &[(usize, usize)],
    mut merge: impl FnMut(usize, usize) -> Result<(), E>,
) -> Result<(), E> {
    let sources = Neighbours::new(nodes, edges.iter().map(|&(from, to)| (to, from)));
    let (mut is_seen, mut component) = (vec![false; nodes], Vec::new());
    // Kosaraju's algorithm: in this order, the unseen nodes that lead to one are its strongly connected
    // component, and the others that do are finished.
    for root in Neighbours::new(nodes, edges.iter().copied()).postorder().into_iter().rev() {
        if std::mem::replace(&mut is_seen[root], true) {
            continue;
        }
        let (mut member, mut done) = (Some(root), 0);
        while let Some(node) = member {
            for &source in sources.of(node) {
                merge(source, root)?;
                if !std::mem::replace(&mut is_seen[source], true) {
                    component.push(source);
                }
            }
            (member, done) = (component.get(done).copied(), done + 1);
        }
        component.drain(..).try_for_each(|node| merge(root, node))?;
    }
    Ok(())
}

/// For each node, the other ends of its edges, each once.
struct Neighbours {
    starts: Vec<usize>,
    ends: Vec<usize>,
}

impl Neighbours {
    fn new(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut edges: Vec<_> = edges.collect();
        edges.sort_unstable();
        edges.dedup();
        let starts = (0..=nodes).map(|node| edges.partition_point(|edge| edge.0 < node)).collect();
        Self { starts, ends: edges.into_iter().map(|edge| edge.1).collect() }
    }

    fn of(&self, node: usize) -> &[usize] {
        &self.ends[self.starts[node]..self.starts[node + 1]]
    }

    /// The nodes in the order in which a depth-first search leaves them.
    fn postorder(&self) -> Vec<usize> {
        let nodes = self.starts.len() - 1;
        let (mut order, mut is_seen) = (Vec::with_capacity(nodes), vec![false; nodes]);
        let mut stack: Vec<_> = (0..nodes).map(|node| (node, false)).collect();
        while let Some((node, is_left)) = stack.pop() {
            if is_left {
                order.push(node);
            } else if !std::mem::replace(&mut is_seen[node], true) {
                stack.push((node, true));
                stack.extend(self.of(node).iter().map(|&next| (next, false)));
            }
        }
        order
    }
}

#[cfg(test)]
mod tests {
    use super::close;

    /// For each node the nodes that lead to it, and the number of unions.
    fn closed(nodes: usize, edges: &[(usize, usize)]) -> (Vec<u128>, usize) {
        let (mut sets, mut unions) = (Vec::from_iter((0..nodes).map(|node| 1 << node)), 0);
        let merge = |from: usize, to: usize| {
            (sets[to], unions) = (sets[to] | sets[from], unions + 1);
            Ok::<_, ()>(())
        };
        close(nodes, edges, merge).unwrap();
        (sets, unions)
    }

    #[test]
    fn a_chain_takes_one_union_for_each_edge_in_either_order() {
        let down: Vec<_> = (0..99).map(|node| (node, node + 1)).collect();
        let up: Vec<_> = down.iter().map(|&(from, to)| (to, from)).collect();
        let all = (1 << 100) - 1;
        let [(down, down_unions), (up, up_unions)] = [closed(100, &down), closed(100, &up)];
        assert_eq!((down[99], down_unions, up[0], up_unions), (all, 99, all, 99));
    }

    #[test]
    fn every_graph_of_four_nodes_is_closed_with_few_unions() {
        for graph in 0..1 << 16 {
            let edges = (0..16).filter(|edge| graph >> edge & 1 == 1);
            let edges: Vec<_> = edges.map(|edge| (edge / 4, edge % 4)).collect();
            let mut expected = vec![1, 2, 4, 8];
            (0..4).flat_map(|_| &edges).for_each(|&(from, to)| expected[to] |= expected[from]);
            let (sets, unions) = closed(4, &edges);
            assert!(sets == expected && unions < edges.len() + 4, "{edges:?}");
        }
    }
}
