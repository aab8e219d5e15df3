//! The R* split: the axis by margin, then the place by overlap.

use super::cheapest;
use crate::{Entry, Rect};

/// Divides an overfull node into two of at least `least` entries each.
pub(super) fn split<const D: usize>(entries: &[Entry<D>], least: usize) -> [Vec<Entry<D>>; 2] {
    choose_split_index(choose_split_axis(entries, least))
}

/// The entries in one order, and every allowed way to cut it.
struct Order<const D: usize> {
    entries: Vec<Entry<D>>,
    /// The size of the first group, and both groups' boxes.
    cuts: Vec<(usize, Rect<D>, Rect<D>)>,
}

impl<const D: usize> Order<D> {
    fn by(entries: &[Entry<D>], least: usize, key: impl Fn(&Rect<D>) -> [f32; 2]) -> Self {
        let mut entries = entries.to_vec();
        entries.sort_by(|a, b| {
            let (a, b) = (key(&a.rect), key(&b.rect));
            a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
        });
        let grow = |all: &mut Rect<D>, entry: &Entry<D>| {
            *all = all.union(&entry.rect);
            Some(*all)
        };
        let heads: Vec<_> = entries.iter().scan(Rect::NOTHING, grow).collect();
        let tails: Vec<_> = entries.iter().rev().scan(Rect::NOTHING, grow).collect();
        let count = entries.len();
        let cuts = (least..=count - least).map(|at| (at, heads[at - 1], tails[count - at - 1]));
        Self { cuts: cuts.collect(), entries }
    }
}

/// The orders by lower and by upper side, on the axis whose cuts have the least margin in all.
fn choose_split_axis<const D: usize>(entries: &[Entry<D>], least: usize) -> [Order<D>; 2] {
    let orders = |axis: usize| {
        let by_lower = Order::by(entries, least, |rect| [rect.min[axis], rect.max[axis]]);
        [by_lower, Order::by(entries, least, |rect| [rect.max[axis], rect.min[axis]])]
    };
    let margins = |orders: &[Order<D>; 2]| {
        let cuts = orders.iter().flat_map(|order| &order.cuts);
        [cuts.map(|(_, head, tail)| head.margin() + tail.margin()).sum()]
    };
    let mut axes: Vec<_> = (0..D).map(orders).collect();
    axes.swap_remove(cheapest(axes.iter().map(margins).enumerate()).unwrap_or(0))
}

/// Least overlap, then margin, which sees thin boxes as area does not. Equal boxes are halved.
fn choose_split_index<const D: usize>(orders: [Order<D>; 2]) -> [Vec<Entry<D>>; 2] {
    let (count, each) = (orders[0].entries.len(), orders[0].cuts.len());
    let costs = orders.iter().flat_map(|order| &order.cuts).map(|(at, head, tail)| {
        let imbalance = count.abs_diff(2 * at) as f64;
        [head.overlap(tail), head.margin() + tail.margin(), head.area() + tail.area(), imbalance]
    });
    let best = cheapest(costs.enumerate()).unwrap_or(0);
    let order = &orders[best / each];
    let (head, tail) = order.entries.split_at(order.cuts[best % each].0);
    [head.to_vec(), tail.to_vec()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_clusters_are_parted_at_their_gap() {
        for width in [0.0, 1.0] {
            let entries = [21, 0, 22, 3, 20, 1, 25, 2, 24, 23].map(|value| {
                let y = value as f32;
                Entry { rect: Rect { min: [0.0, y], max: [width, y + 1.0] }, value }
            });
            let values = split(&entries, 3)
                .map(|group| group.iter().map(|entry| entry.value).collect::<Vec<_>>());
            assert_eq!(values, [vec![0, 1, 2, 3], vec![20, 21, 22, 23, 24, 25]]);
        }
    }
}
