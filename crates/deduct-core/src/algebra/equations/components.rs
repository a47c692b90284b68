//! Strongly connected components (Tarjan 1972).

const UNSEEN: usize = 0;
const DONE: usize = usize::MAX;

/// The components of a graph, each after those that it leads to.
pub(super) fn of(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    // For an open node, the lowest height on `stack` that it is known to reach.
    let mut low = vec![UNSEEN; successors.len()];
    let (mut components, mut stack, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for start in 0..successors.len() {
        let mut next = (low[start] == UNSEEN).then_some(start);
        loop {
            if let Some(node) = next.take() {
                stack.push(node);
                low[node] = stack.len();
                path.push((node, stack.len(), 0));
            }
            let Some(&mut (node, height, ref mut cursor)) = path.last_mut() else { break };
            match successors[node].get(*cursor) {
                Some(&successor) if low[successor] == UNSEEN => next = Some(successor),
                Some(&successor) => {
                    low[node] = low[node].min(low[successor]);
                    *cursor += 1;
                }
                None => {
                    path.pop();
                    if low[node] == height {
                        let component = stack.split_off(height - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        components.push(component);
                    }
                }
            }
        }
    }
    components
}
