//! Algorithms 3 and 4: the probabilistic bisector region of one Voronoi edge.

use pvd_bisector::plane::{Midline, influenced};

use crate::neighbours::Neighbours;
use crate::search::{Company, Duel, Search};

/// An edge of the centres' Voronoi diagram.
pub(super) struct Edge {
    pub(super) pair: [usize; 2],
    pub(super) midline: Midline,
    /// Its ends along the midline, unless it misses the data space.
    pub(super) ends: Option<[f64; 2]>,
}

/// The paper's `lval` and `hval`: shifts from the edge towards the second object, on each side of 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Region {
    pub(super) low: f64,
    pub(super) high: f64,
}

/// ProbBisector2D. With equal radii the region is the edge itself (Lemma 4.4).
pub(super) fn region(search: &mut Search<'_>, edge: &Edge) -> Region {
    let [a, b] = edge.pair.map(|index| search.neighbours.objects[index].radius());
    if a == b { Region::default() } else { find_region(search, edge) }
}

/// FindProbBisector2D: the tie on the line of centres, and three ties an influenced segment.
fn find_region(search: &mut Search<'_>, edge: &Edge) -> Region {
    let mut region = Region::default();
    widen(search, edge, Company::Alone, 0.0, &mut region);
    for [start, end] in influenced_parts(search.neighbours, edge) {
        for along in [0.5 * (start + end), start, end] {
            widen(search, edge, Company::Everyone, along, &mut region);
        }
    }
    region
}

/// FindInfluencedPart: the longest segments on which some third object has a chance (Lemma 4.7).
fn influenced_parts(all: &Neighbours, edge: &Edge) -> Vec<[f64; 2]> {
    let (Some(ends), [i, j]) = (edge.ends, edge.pair) else { return Vec::new() };
    // The circles through both centres from the two ends cover those from the places between, so
    // an object that influences the edge does so at an end.
    let thirds = ends.into_iter().flat_map(|along| {
        let end = edge.midline.point(along, 0.0);
        all.within(end, all.maxdist(i, end).min(all.maxdist(j, end)))
    });
    let mut parts = Vec::new();
    for k in thirds.filter(|&k| k != i && k != j) {
        let [a, b, third] = [i, j, k].map(|index| &all.objects[index]);
        for part in influenced(a, b, third, ends[0]..=ends[1]) {
            let part = [*part.start(), *part.end()];
            if part == ends {
                return vec![ends];
            }
            parts.push(part);
        }
    }
    parts.sort_by(|a, b| a[0].total_cmp(&b[0]));
    parts.dedup_by(|next, kept| {
        let joins = next[0] <= kept[1];
        if joins {
            kept[1] = kept[1].max(next[1]);
        }
        joins
    });
    parts
}

/// InitPBRBound and UpdatePBRBound: makes the region hold the tie at one place along the edge.
///
/// A tie within the region changes nothing, so a search starts from a side, and only if the object
/// across the region leads there. It ends at the far rim of the two discs.
fn widen(search: &mut Search<'_>, edge: &Edge, company: Company, along: f64, region: &mut Region) {
    let [a, b] = edge.pair.map(|index| &search.neighbours.objects[index]);
    let half = 0.5 * a.centre().chord(b.centre());
    let lowest = (-half - a.radius()).min(half - b.radius());
    let highest = (half + b.radius()).max(a.radius() - half);
    let (duel, line) =
        (Duel { pair: edge.pair, company }, |shift| edge.midline.point(along, shift));

    let mut lead = search.lead(duel, line(region.high));
    if lead > 0.0 {
        region.high = search.tie(duel, line, (region.high, lead), highest).unwrap_or(highest);
        return;
    }
    if region.low != region.high {
        lead = search.lead(duel, line(region.low));
    }
    if lead < 0.0 {
        region.low = search.tie(duel, line, (region.low, lead), lowest).unwrap_or(lowest);
    }
}
