//! ChooseSubtree of Beckmann et al. Margins break ties, since flat boxes all have the same area.

use super::cheapest;
use crate::{Entry, Rect};

/// Overlap costs a pass over the node for each candidate, so only this many are tried.
const CANDIDATES: usize = 32;

/// The child of a node at `level` that should receive `new`.
pub(super) fn choose_subtree<const D: usize>(
    children: &[Entry<D>],
    level: u8,
    new: &Rect<D>,
) -> usize {
    let by_overlap = || if level == 1 { least_overlap(children, new) } else { None };
    let by_growth = || cheapest(children.iter().map(|child| growth(&child.rect, new)).enumerate());
    smallest_holder(children, new).or_else(by_overlap).or_else(by_growth).unwrap_or(0)
}

/// A child that need not grow adds neither area nor overlap, so nothing beats it.
fn smallest_holder<const D: usize>(children: &[Entry<D>], new: &Rect<D>) -> Option<usize> {
    let holders = children.iter().enumerate().filter(|(_, child)| child.rect.contains(new));
    cheapest(holders.map(|(index, child)| (index, [child.rect.area(), child.rect.margin()])))
}

fn growth<const D: usize>(rect: &Rect<D>, new: &Rect<D>) -> [f64; 3] {
    let grown = rect.union(new);
    [grown.area() - rect.area(), grown.margin() - rect.margin(), rect.area()]
}

fn least_overlap<const D: usize>(children: &[Entry<D>], new: &Rect<D>) -> Option<usize> {
    let mut order: Vec<_> =
        children.iter().map(|child| growth(&child.rect, new)).enumerate().collect();
    let by_growth = |a: &(usize, [f64; 3]), b: &(usize, [f64; 3])| {
        a.1.partial_cmp(&b.1).unwrap_or(std::cmp::Ordering::Equal)
    };
    if order.len() > CANDIDATES {
        order.select_nth_unstable_by(CANDIDATES, by_growth);
        order.truncate(CANDIDATES);
    }
    order.sort_by(by_growth);
    let mut best = (None, f64::INFINITY);
    for (index, _) in order {
        let added = added_overlap(children, index, new);
        if added < best.1 {
            best = (Some(index), added);
        }
        if added == 0.0 {
            break;
        }
    }
    best.0
}

fn added_overlap<const D: usize>(children: &[Entry<D>], index: usize, new: &Rect<D>) -> f64 {
    let rect = children[index].rect;
    let grown = rect.union(new);
    let others = children[..index].iter().chain(&children[index + 1..]);
    others.map(|other| grown.overlap(&other.rect) - rect.overlap(&other.rect)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn children<const N: usize>(corners: [([f32; 2], [f32; 2]); N]) -> [Entry<2>; N] {
        corners.map(|(min, max)| Entry { rect: Rect { min, max }, value: 0 })
    }

    #[test]
    fn overlap_decides_above_leaves_and_area_higher_up() {
        // The first would grow by 3 and cross the second; the third grows by 4 and crosses nothing.
        let children = children([
            ([0.0, 0.0], [1.0, 1.0]),
            ([2.0, -10.0], [3.0, 10.0]),
            ([8.0, 0.0], [9.0, 1.0]),
        ]);
        let new = Rect { min: [4.0, 0.5], max: [4.0, 0.5] };
        assert_eq!(choose_subtree(&children, 1, &new), 2);
        assert_eq!(choose_subtree(&children, 2, &new), 0);
    }

    #[test]
    fn the_nearer_of_two_flat_boxes_is_chosen() {
        let children = children([([0.0, 0.0], [1.0, 0.0]), ([8.0, 0.0], [9.0, 0.0])]);
        let new = Rect { min: [7.0, 0.0], max: [7.0, 0.0] };
        assert_eq!([1, 2].map(|level| choose_subtree(&children, level, &new)), [1, 1]);
    }
}
