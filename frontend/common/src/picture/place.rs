//! Lays out a tree: each subtree as close to its left neighbours as its outline allows, and each parent
//! above the middle of its children (Reingold and Tilford, *Tidier Drawings of Trees*).
//!
//! A general layout of graphs would not keep the children in their order.

const GAP: f64 = 14.0;

/// The left and right edges of a subtree at each level, from the middle of its root.
type Contour = Vec<[f64; 2]>;

/// Sets each node's distance to the right of its parent, and gives the contour under `root`.
pub(super) fn place(
    root: usize,
    children: &[Vec<usize>],
    widths: &[f64],
    shifts: &mut [f64],
) -> Contour {
    let mut below = Contour::new();
    for &child in &children[root] {
        let contour = place(child, children, widths, shifts);
        let clearances =
            below.iter().zip(&contour).map(|([_, right], [left, _])| right + GAP - left);
        let shift = clearances.reduce(f64::max).unwrap_or(0.0);
        for (level, [left, right]) in contour.into_iter().enumerate() {
            match below.get_mut(level) {
                Some(edges) => edges[1] = right + shift,
                None => below.push([left + shift, right + shift]),
            }
        }
        shifts[child] = shift;
    }
    let middle = children[root].last().map_or(0.0, |&last| shifts[last] / 2.0);
    children[root].iter().for_each(|&child| shifts[child] -= middle);
    let own = [-widths[root] / 2.0, widths[root] / 2.0];
    [own]
        .into_iter()
        .chain(below.into_iter().map(|edges| edges.map(|edge| edge - middle)))
        .collect()
}
