//! A short presentation from the Cayley graph.
//!
//! Each edge outside the spanning tree closes a loop, and these loops present the group. Most are
//! redundant: if a translate of a chosen loop has a single edge that is not yet accounted for, the
//! relation of that edge is a consequence.

use crate::{Edge, FiniteGroup};

/// The two words that an edge equates.
pub(crate) fn sides(group: &FiniteGroup, edge: Edge) -> [Vec<usize>; 2] {
    let mut left = group.word(edge.from);
    left.push(edge.generator);
    [left, group.word(edge.to)]
}

pub(crate) fn defining_edges(group: &FiniteGroup) -> Vec<Edge> {
    let mut known = vec![vec![false; group.generators().len()]; group.order()];
    group.tree().iter().for_each(|edge| known[edge.from][edge.generator] = true);
    // The translates of the chosen loops that still have unknown edges.
    let (mut chosen, mut loops, mut open) = (Vec::new(), Vec::new(), Vec::new());
    for edge in group.edges() {
        if known[edge.from][edge.generator] {
            continue;
        }
        known[edge.from][edge.generator] = true;
        let [left, right] = sides(group, edge);
        let common = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
        open.extend((0..group.order()).map(|start| (loops.len(), start)));
        loops.push([left[common..].to_vec(), right[common..].to_vec()]);
        chosen.push(edge);
        loop {
            let before = open.len();
            open.retain(|&(k, start)| {
                let edges = loops[k].iter().flat_map(|side| group.walk(start, side));
                let mut unknown = edges.filter(|e| !known[e.from][e.generator]);
                let (first, second) = (unknown.next(), unknown.next());
                if let (Some(only), None) = (first, second) {
                    known[only.from][only.generator] = true;
                }
                second.is_some()
            });
            if open.len() == before {
                break;
            }
        }
    }
    chosen
}
