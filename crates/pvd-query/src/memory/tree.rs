//! A static tree of boxes in two flat arrays.

use pvd_model::{Bounds, Point};

/// The most children of a node, and the most items of a leaf.
const FAN: usize = 8;

struct Node {
    bounds: Bounds,
    /// Its children, or its items.
    start: u32,
    end: u32,
    is_leaf: bool,
}

/// An R-tree that is packed once, by cutting the longest side at the median, and never changed.
pub(super) struct Tree<T> {
    /// The root first.
    nodes: Vec<Node>,
    items: Vec<T>,
}

impl<T> Tree<T> {
    pub(super) fn new(mut items: Vec<T>, bounds_of: impl Fn(&T) -> Bounds) -> Self {
        let leaf = |start: usize, end: usize| Node {
            bounds: Bounds::EMPTY,
            start: start as u32,
            end: end as u32,
            is_leaf: true,
        };
        let mut nodes = vec![leaf(0, items.len())];
        let mut next = 0;
        while let Some(&Node { start, end, .. }) = nodes.get(next) {
            let (start, count) = (start as usize, (end - start) as usize);
            if count > FAN {
                let full = FAN.pow((count - 1).ilog(FAN));
                let size = count.div_ceil(count.div_ceil(full));
                partition(&mut items[start..start + count], size, &|item| bounds_of(item).centre());
                let first = nodes.len();
                nodes.extend(
                    (start..start + count)
                        .step_by(size)
                        .map(|at| leaf(at, (at + size).min(start + count))),
                );
                nodes[next] = Node { is_leaf: false, ..leaf(first, nodes.len()) };
            }
            next += 1;
        }
        for index in (0..nodes.len()).rev() {
            let range = nodes[index].start as usize..nodes[index].end as usize;
            nodes[index].bounds = if nodes[index].is_leaf {
                items[range].iter().fold(Bounds::EMPTY, |all, item| all.union(&bounds_of(item)))
            } else {
                nodes[range].iter().fold(Bounds::EMPTY, |all, node| all.union(&node.bounds))
            };
        }
        Self { nodes, items }
    }

    pub(super) fn items(&self) -> &[T] {
        &self.items
    }

    pub(super) fn bounds(&self) -> Bounds {
        self.nodes[0].bounds
    }

    /// Visits each leaf whose box meets the window.
    pub(super) fn leaves_in<'a>(&'a self, window: &Bounds, visit: &mut impl FnMut(&'a [T])) {
        self.descend_in(&self.nodes[0], window, visit);
    }

    fn descend_in<'a>(&'a self, node: &Node, window: &Bounds, visit: &mut impl FnMut(&'a [T])) {
        let range = node.start as usize..node.end as usize;
        if node.is_leaf {
            return visit(&self.items[range]);
        }
        for child in self.nodes[range].iter().filter(|child| child.bounds.intersects(window)) {
            self.descend_in(child, window, visit);
        }
    }

    /// Visits leaves, the nearer children of each node first, and skips those that are farther from
    /// `at` than the bound that the last visit returned.
    pub(super) fn leaves_near<'a>(&'a self, at: Point, visit: &mut impl FnMut(&'a [T]) -> f64) {
        self.descend_near(&self.nodes[0], at, f64::INFINITY, visit);
    }

    fn descend_near<'a>(
        &'a self,
        node: &Node,
        at: Point,
        mut bound: f64,
        visit: &mut impl FnMut(&'a [T]) -> f64,
    ) -> f64 {
        let range = node.start as usize..node.end as usize;
        if node.is_leaf {
            return visit(&self.items[range]);
        }
        let children = &self.nodes[range];
        // A square's bits are in the order of its value; the lowest make room for the child.
        let mut keys = [u64::MAX; FAN];
        for (index, (key, child)) in keys.iter_mut().zip(children).enumerate() {
            *key = child.bounds.nearest_squared(at).to_bits() & !(FAN as u64 - 1) | index as u64;
        }
        loop {
            let key = keys.into_iter().fold(u64::MAX, u64::min);
            if key > (bound * bound * (1.0 + 1e-13)).to_bits() | (FAN as u64 - 1) {
                return bound;
            }
            let index = key as usize % FAN;
            keys[index] = u64::MAX;
            bound = self.descend_near(&children[index], at, bound, visit);
        }
    }
}

/// Orders the items so that each run of `size` is close together.
fn partition<T>(items: &mut [T], size: usize, place: &impl Fn(&T) -> Point) {
    if items.len() <= size {
        return;
    }
    let all = Bounds::around(items.iter().map(place));
    let axis = (0..3).find(|&axis| all.max[axis] - all.min[axis] == all.side()).unwrap_or(0);
    let cut = items.len().div_ceil(size) / 2 * size;
    items.select_nth_unstable_by(cut, |a, b| {
        place(a).axes()[axis].total_cmp(&place(b).axes()[axis])
    });
    let (low, high) = items.split_at_mut(cut);
    partition(low, size, place);
    partition(high, size, place);
}
