//! Refines one tile, always where the most band is.

use std::collections::BinaryHeap;
use std::ops::Range;

use pvd_bisector::{Patch, Survey};
use pvd_cell::{MAX_CONTENDERS, MAX_DEPTH, Tile};
use pvd_model::{Bounds, Object, Space, Tolerance};

use crate::{assemble::assemble, grid};

/// Refinement stops when the estimated share of band, which errs high, falls to this, or when an
/// allowance is spent.
const BAND: f64 = 0.048;

/// A band position costs more the more objects have a chance. Beyond this many, its share counts more.
const CANDIDATES: f64 = 4.0;

/// The allowances of work (see [`Survey::work`]) and of bytes, for the tile and for each of up to
/// `MAX_CENTRES` centres in it.
const WORK: u64 = 30_000;
const BYTES: usize = 900;
const MAX_CENTRES: usize = 24;

/// A tile of a volume lists several times more objects, which leaves less for its tree.
const BYTES_IN_VOLUME: usize = 700;

/// Among so many candidates every bound is dear and so is every band position, and the allowance of
/// work is multiplied. Among still more, no allowance would go far.
const CROWDS: Range<usize> = 150..1000;
const CROWD_WORK: u64 = 4;

/// A box with more contenders than this is likely to be halved, so it gets sharp margins only if
/// it ends as a leaf. Until then its band is taken to be `BLUNT` times what dominance leaves.
const FEW: usize = 2;
const BLUNT: f64 = 0.6;

/// The most contenders that [`Tile::glance`] takes.
const GLANCED: usize = 4;
/// A leaf with more is as slow as if this share of it were band.
const SLOW: f64 = 0.15;

/// A tile to be built.
pub(crate) struct Site<'a> {
    pub(crate) space: Space,
    pub(crate) tolerance: Tolerance,
    pub(crate) objects: &'a [Object],
    pub(crate) bounds: Bounds,
    /// How many centres it holds.
    pub(crate) centres: usize,
    pub(crate) spacing: f64,
}

/// A box of the tile's tree.
pub(crate) struct Piece {
    bounds: Bounds,
    /// The objects that have a chance in it, the contenders first.
    pub(crate) candidates: Vec<u32>,
    pub(crate) contenders: usize,
    /// A row for each contender, with an entry for each. Empty if they are too many.
    pub(crate) margins: Vec<f64>,
    pub(crate) reach: f64,
    /// The first of its children, or 0 in a leaf.
    pub(crate) child: usize,
    /// An estimate of the share of the tile that is band in this piece.
    band: f64,
    /// Whether the margins are from the difference bound, and not from dominance alone.
    sharp: bool,
}

impl Piece {
    /// About the bytes that the leaf takes in a store.
    fn bytes(&self) -> usize {
        1 + if self.margins.is_empty() { 0 } else { self.contenders * (2 * self.contenders - 1) }
    }
}

pub(crate) fn refine(site: &Site<'_>, candidates: Vec<u32>) -> Tile {
    let shares = site.centres.min(MAX_CENTRES) + 1;
    let bytes = if site.space.dimension() == 3 { BYTES_IN_VOLUME } else { BYTES };
    let (most_work, most_bytes) = (WORK * shares as u64, bytes * shares);
    let most_work =
        if CROWDS.contains(&candidates.len()) { CROWD_WORK * most_work } else { most_work };
    let mut refiner = Refiner {
        site,
        whole: Patch::of_box(site.space, site.bounds).size(site.space),
        survey: Survey::new(site.space, site.tolerance),
    };
    let mut pieces = vec![refiner.piece(site.bounds, &candidates, candidates.len(), FEW)];
    let (mut band, mut bytes) = (pieces[0].band, pieces[0].bytes());
    // Shares are not negative, so their bits are in the same order as their values.
    let mut queue = BinaryHeap::from([(band.to_bits(), 0)]);
    while band > BAND
        && refiner.survey.work() < most_work
        && bytes < most_bytes
        && let Some((_, index)) = queue.pop()
    {
        let parent = &pieces[index];
        let is_smallest = parent.bounds.side() * f64::from(1 << MAX_DEPTH) <= site.bounds.side();
        if parent.band == 0.0 || is_smallest || !grid::can_halve(&parent.bounds) {
            continue;
        }

        let children: Vec<Piece> = grid::children(site.space, parent.bounds)
            .map(|bounds| refiner.piece(bounds, &parent.candidates, parent.contenders, FEW))
            .collect();
        (band, bytes) = (band - parent.band, bytes + 1 - parent.bytes());
        pieces[index].child = pieces.len();
        for child in children {
            (band, bytes) = (band + child.band, bytes + child.bytes());
            queue.push((child.band.to_bits(), pieces.len()));
            pieces.push(child);
        }
    }
    for leaf in pieces
        .iter_mut()
        .filter(|piece| piece.child == 0 && !piece.sharp && !piece.margins.is_empty())
    {
        *leaf = refiner.piece(leaf.bounds, &leaf.candidates, leaf.contenders, MAX_CONTENDERS);
    }
    assemble(site, &pieces)
}

struct Refiner<'a> {
    site: &'a Site<'a>,
    survey: Survey,
    /// The size of the tile.
    whole: f64,
}

impl Refiner<'_> {
    /// Surveys a box. Sharp margins cost two bounds a pair, so only up to `sharpen` contenders get them.
    fn piece(&mut self, bounds: Bounds, among: &[u32], contenders: usize, sharpen: usize) -> Piece {
        let survey = &mut self.survey;
        let (space, patch) = (self.site.space, Patch::of_box(self.site.space, bounds));
        // On the globe, most boxes of a tile miss the surface.
        let (size, among) = if space.meets(&bounds) {
            (patch.size(space) / self.whole, among)
        } else {
            (0.0, &[][..])
        };
        survey.fill(&patch, self.site.objects, among, contenders);
        survey.eliminate();
        let contenders = survey.contenders().len();
        let sharp = contenders <= sharpen;
        let mut margins = Vec::new();
        if (1..=MAX_CONTENDERS).contains(&contenders) {
            margins.resize(contenders * contenders, 0.0);
            for (leader, row) in margins.chunks_mut(contenders).enumerate() {
                if sharp {
                    survey.core(leader, row);
                } else {
                    survey.dominant_core(leader, row);
                }
            }
        }
        let band = size
            * (survey.candidates().len() as f64 / CANDIDATES).clamp(1.0, 2.0)
            * if margins.is_empty() {
                1.0
            } else {
                let slow = if contenders > GLANCED { SLOW } else { 0.0 };
                slow + band_share(survey, &margins) * if sharp { 1.0 } else { BLUNT }
            };
        let (candidates, reach) =
            (survey.candidates().collect(), if contenders > 0 { survey.reach() } else { 0.0 });
        Piece { bounds, candidates, contenders, margins, reach, child: 0, band, sharp }
    }
}

/// Estimates the share of a box that no core covers, as if each pair's gap were spread evenly over
/// its range. This only steers the refinement.
fn band_share(survey: &Survey, margins: &[f64]) -> f64 {
    let count = survey.contenders().len();
    let mut share = 0.0;
    for leader in 0..count {
        for rival in 0..leader {
            let (least, most) = survey.gap_range(leader, rival);
            let open = margins[leader * count + rival].min(most)
                - (-margins[rival * count + leader]).max(least);
            share += open.max(0.0) / (most - least);
        }
    }
    // Of all the pairs, only about as many as there are contenders really meet.
    (share * 2.0 / count as f64).min(1.0)
}
