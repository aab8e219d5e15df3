//! ChooseSubtree of Beckmann et al., with overlap judged at every level and margin before area.
//! Area hardly sees the flat and thin boxes of skewed data, which then grow across each other.

use super::cheapest;
use crate::{Entry, Rect};

/// Overlap costs a pass over the node for each candidate, so only this many are tried.
const CANDIDATES: usize = 32;

/// The child that should receive `new`.
pub(super) fn choose_subtree<const D: usize>(children: &[Entry<D>], new: &Rect<D>) -> usize {
    smallest_holder(children, new).or_else(|| least_overlap(children, new)).unwrap_or(0)
}

/// A child that need not grow adds neither area nor overlap, so nothing beats it.
fn smallest_holder<const D: usize>(children: &[Entry<D>], new: &Rect<D>) -> Option<usize> {
    let holders = children.iter().enumerate().filter(|(_, child)| child.rect.contains(new));
    cheapest(holders.map(|(index, child)| (index, [child.rect.area(), child.rect.margin()])))
}

fn growth<const D: usize>(rect: &Rect<D>, new: &Rect<D>) -> [f64; 3] {
    let grown = rect.union(new);
    [grown.margin() - rect.margin(), grown.area() - rect.area(), rect.area()]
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
    fn overlap_counts_for_more_than_growth() {
        // The first two would grow less than the third, but further into each other.
        let children = children([
            ([0.0, 0.0], [2.5, 1.0]),
            ([2.0, -10.0], [3.0, 0.25]),
            ([8.0, 0.0], [9.0, 1.0]),
        ]);
        let new = Rect { min: [4.0, 0.5], max: [4.0, 0.5] };
        assert_eq!(choose_subtree(&children, &new), 2);
    }

    #[test]
    fn the_nearer_of_two_flat_boxes_is_chosen() {
        let children = children([([0.0, 0.0], [1.0, 0.0]), ([8.0, 0.0], [9.0, 0.0])]);
        let new = Rect { min: [7.0, 0.0], max: [7.0, 0.0] };
        assert_eq!(choose_subtree(&children, &new), 1);
    }
}
