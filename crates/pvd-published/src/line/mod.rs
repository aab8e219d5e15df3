//! Algorithm 2: the diagram on the line.

mod bisector;

use pvd_bisector::Judge;
use pvd_model::{Bounds, Object, Point, Tolerance};
use rayon::prelude::*;

use crate::{neighbours::Neighbours, search::Search};
use bisector::{Bisector, Interval, bisectors, place};

/// SortObjects: by lower end. Of identical intervals, the first stands for all.
pub(crate) fn sorted(objects: &[Object]) -> Vec<Object> {
    let mut objects = objects.to_vec();
    let key =
        |object: &Object| (Interval::of(object).lower, object.centre().axes()[0], object.radius());
    objects.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    objects.dedup_by(|later, first| later.is_copy_of(first));
    objects
}

/// Ranges that cover the line. Range `n` lies between cuts `n` and `n + 1`.
#[derive(Clone, Debug)]
pub(crate) struct Ranges {
    cuts: Vec<f64>,
    pub(crate) owners: Vec<usize>,
}

impl Ranges {
    /// ProbVoronoi1D, for objects that are [`sorted`].
    pub(crate) fn build(all: &Neighbours, tolerance: Tolerance) -> Self {
        let mut list: Vec<Bisector> = (0..all.objects.len() - 1)
            .into_par_iter()
            .with_min_len(crate::diagram::BATCH)
            .map_init(|| Search::new(all, tolerance), bisectors_of)
            .flatten_iter()
            .collect();
        list.sort_by(|a, b| a.at.total_cmp(&b.at));
        // Algorithm 2 takes the first bisector whichever object is most probable at the start.
        let first = list.first().map_or_else(|| first_winner(all, tolerance), |first| first.left);
        Self::sweep(first, &list)
    }

    /// Keeps each bisector that has the current object on its left.
    fn sweep(mut current: usize, list: &[Bisector]) -> Self {
        let (mut cuts, mut owners) = (vec![f64::NEG_INFINITY], vec![current]);
        for bisector in list {
            if bisector.left == current {
                current = bisector.right;
                cuts.push(bisector.at);
                owners.push(current);
            }
        }
        cuts.push(f64::INFINITY);
        Self { cuts, owners }
    }

    pub(crate) fn contains(&self, cell: usize, at: Point) -> bool {
        (self.cuts[cell]..self.cuts[cell + 1]).contains(&at.axes()[0])
    }

    pub(crate) fn identify(&self, at: Point) -> usize {
        self.cuts.partition_point(|&cut| cut <= at.axes()[0]) - 1
    }

    /// The part of a range that is within `space`.
    pub(crate) fn bounds(&self, cell: usize, space: &Bounds) -> Option<Bounds> {
        let (low, high) =
            (self.cuts[cell].max(space.min[0]), self.cuts[cell + 1].min(space.max[0]));
        (low <= high).then_some(Bounds { min: [low, 0.0, 0.0], max: [high, 0.0, 0.0] })
    }
}

/// The bisectors of object `i` with the next, and with the candidates after that.
fn bisectors_of(search: &mut Search<'_>, i: usize) -> Vec<Bisector> {
    let objects = &search.neighbours.objects;
    let with_next = bisectors(search, i, i + 1);
    let mut list: Vec<Bisector> = with_next.into_iter().flatten().collect();
    // An interval can lead again after one nested in it, so the heuristic starts from the upper
    // bisector of such a pair, and from the end of the pair if the search found none.
    let [own, next] = [i, i + 1].map(|index| Interval::of(&objects[index]).upper);
    let last = with_next[usize::from(next < own)];
    for k in candidates(objects, i, last.map_or(own.max(next), |bisector| bisector.at)) {
        list.extend(bisectors(search, i, k).into_iter().flatten());
    }
    list
}

/// Heuristic 4.1: the later objects whose lower end is no farther from `x` than that of `i`.
fn candidates(objects: &[Object], i: usize, x: f64) -> impl Iterator<Item = usize> {
    let distance = move |k: usize| (Interval::of(&objects[k]).lower - x).abs();
    (i + 2..objects.len()).take_while(move |&k| distance(k) <= distance(i))
}

/// The most probable nearest object at the start of the data space.
fn first_winner(all: &Neighbours, tolerance: Tolerance) -> usize {
    let start = place(all.bounds.min[0]);
    Judge::new(all.space, tolerance).winner(&all.objects, start).unwrap_or(0)
}
