//! Follows the boundaries through a box in which leads are smooth.

use crate::edges::{Edge, are_apart};
use crate::lattice::{Scale, Site};
use crate::parcel::Parcel;
use crate::probe::{Label, Probe};
use crate::scan::Crossing;

/// A box with more crossings is cheaper to cut.
const MOST_CROSSINGS: usize = 13;

/// The most steps towards one vertex, and the most halvings of one curve.
const STEPS: usize = 7;
const DEPTH: u32 = 12;

/// A chord may be this share of the precision from its curve.
const FLAT: f64 = 0.25;

/// What is expected of the curve between two of its vertices.
#[derive(Clone, Copy)]
struct Guess {
    /// How far to the left of the chord it is halfway.
    bulge: f64,
    /// How fast the lead grows to the left, once that has been measured.
    slope: Option<f64>,
    /// Whether the last guess was so good that this one needs no sample.
    is_trusted: bool,
}

pub(crate) struct Follower<'a, 'b> {
    pub(crate) probe: &'a mut Probe<'b>,
    pub(crate) parcel: &'a Parcel,
    pub(crate) scale: Scale,
    pub(crate) precision: f64,
}

impl Follower<'_, '_> {
    /// The boundaries in the box, unless they are more than separate curves and one junction.
    pub(crate) fn edges(&mut self) -> Option<Vec<Edge>> {
        let (mut curves, loose) = pair_up(&self.parcel.crossings)?;
        if let &[a, b, c] = &loose[..] {
            let hub = self.junction([a.after, b.after, c.after], self.parcel.mean(&loose))?;
            curves.extend(loose.iter().map(|&crossing| (crossing, hub)));
        }
        let (mut edges, precision) = (Vec::new(), self.precision);
        for (Crossing { site, before: left, after: right }, end) in curves {
            let mut sites = vec![site];
            let guess = Guess { bulge: 0.0, slope: None, is_trusted: false };
            self.curve([site, end], [left, right], guess, DEPTH, &mut sites)?;
            let edge = |two: &[Site]| Edge { from: two[0], to: two[1], left, right, precision };
            edges.extend(sites.windows(2).map(edge));
        }
        are_apart(&edges).then_some(edges)
    }

    /// Adds the vertices after `from`, each halfway between two others.
    fn curve(
        &mut self,
        [from, to]: [Site; 2],
        pair: [Label; 2],
        guess: Guess,
        depth: u32,
        sites: &mut Vec<Site>,
    ) -> Option<()> {
        let scale = self.scale;
        let (along, flat) = (scale.offset(from, to), FLAT * self.precision);
        let length = along[0].hypot(along[1]);
        let is_along_side = self.parcel.on_one_side(from, to);
        if !is_along_side && (length <= self.precision || guess.is_flat(flat)) {
            sites.push(to);
            return Some(());
        }
        let left = [-along[1] / length, along[0] / length];
        let place = |bulge: f64| {
            scale.moved(from, [0, 1].map(|axis| 0.5 * along[axis] + bulge * left[axis]))
        };
        let found = if guess.is_trusted { guess } else { self.across(place, pair, guess, length)? };
        let middle = self.within(place(found.bulge))?;
        // A curve that bends both ways may pass through the middle of its chord.
        let is_trusted = (found.bulge - guess.bulge).abs() <= flat
            && (guess.slope.is_some() || length <= 200.0 * self.precision);
        let half = Guess { bulge: 0.25 * found.bulge, slope: found.slope, is_trusted };
        let depth = depth.checked_sub(1)?;
        self.curve([from, middle], pair, half, depth, sites)?;
        self.curve([middle, to], pair, half, depth, sites)
    }

    /// Finds the curve on the line across the middle of a chord, by secant steps.
    fn across(
        &mut self,
        place: impl Fn(f64) -> Site,
        pair: [Label; 2],
        Guess { mut bulge, mut slope, .. }: Guess,
        length: f64,
    ) -> Option<Guess> {
        let (scene, within) = (self.probe.scene, self.precision / 8.0);
        let (mut last, mut beside) = (None::<(f64, f64)>, None);
        for _ in 0..STEPS {
            let accuracy = scene.accuracy(beside.as_ref(), pair, slope.unwrap_or(1.0) * within);
            let sample = self.probe.sample(place(bulge), accuracy);
            let lead = scene.lead(&sample, pair);
            if let Some((at, before)) = last {
                slope = Some(Some((lead - before) / (bulge - at)).filter(|&slope| slope > 0.0)?);
            }
            last = Some((bulge, lead));
            let mut step = -lead / slope.unwrap_or(1.0);
            if slope.is_none() {
                // A shorter step would measure the noise of integration, and not the slope.
                step = step.abs().max(self.precision).copysign(step);
            } else if step.abs() <= self.precision {
                let found = Guess { bulge: bulge + step, slope, is_trusted: false };
                return self.parcel.shows(sample.winner).then_some(found);
            }
            (bulge, beside) = (bulge + step, Some(sample));
            if bulge.abs() > 0.5 * length + self.precision {
                break;
            }
        }
        None
    }

    /// Where three objects tie, by Broyden's method.
    fn junction(&mut self, [a, b, c]: [Label; 3], start: Site) -> Option<Site> {
        let (scene, parcel, precision) = (self.probe.scene, self.parcel, self.precision);
        let (scale, pairs) = (self.scale, [[a, b], [b, c], [c, a]]);
        let accuracy = pairs.map(|pair| scene.accuracy(None, pair, precision / 8.0));
        let mut read = |site| {
            let sample = self.probe.sample(site, accuracy.into_iter().fold(1.0, f64::min));
            ([pairs[0], pairs[1]].map(|pair| scene.lead(&sample, pair)), sample.winner)
        };
        let (mut site, (mut leads, mut winner)) = (start, read(start));
        // How each of the two leads changes along each axis.
        let mut slopes = [[0.0; 2]; 2];
        for axis in 0..2 {
            let (mut aside, eighth) = (start, 1 + (parcel.max[axis] - parcel.min[axis]) / 8);
            aside[axis] += if start[axis] + eighth < parcel.max[axis] { eighth } else { -eighth };
            let (there, apart) = (read(aside).0, scale.offset(start, aside)[axis]);
            (0..2).for_each(|row| slopes[row][axis] = (there[row] - leads[row]) / apart);
        }
        for _ in 0..STEPS {
            let [[p, q], [r, s]] = slopes;
            let step = [q * leads[1] - s * leads[0], r * leads[0] - p * leads[1]]
                .map(|numerator| numerator / (p * s - q * r));
            let aim = scale.moved(site, step);
            if step[0].hypot(step[1]) <= 0.5 * precision {
                return self.within(aim).filter(|_| [a, b, c].contains(&winner));
            }
            let next = Some(parcel.clamp(aim, 0)).filter(|&next| next != site)?;
            let (moved, before) = (scale.offset(site, next), leads);
            (site, (leads, winner)) = (next, read(next));
            for (row, slope) in slopes.iter_mut().enumerate() {
                let missed = leads[row] - before[row] - slope[0] * moved[0] - slope[1] * moved[1];
                let share = missed / (moved[0] * moved[0] + moved[1] * moved[1]);
                *slope = [0, 1].map(|axis| slope[axis] + share * moved[axis]);
            }
        }
        None
    }

    /// The nearest site strictly inside the box, if that is as good.
    fn within(&self, site: Site) -> Option<Site> {
        let inside = self.parcel.clamp(site, 1);
        let off = self.scale.offset(site, inside);
        (off[0].hypot(off[1]) <= FLAT * self.precision).then_some(inside)
    }
}

impl Guess {
    fn is_flat(&self, flat: f64) -> bool {
        self.is_trusted && self.bulge.abs() <= flat
    }
}

/// A crossing, and where the boundary that starts there ends.
type Curve = (Crossing, Site);

/// Matches each crossing with the one where the same two winners meet again, as brackets are
/// matched. Three may be left for a junction. If two objects meet more often, the match is in doubt.
fn pair_up(crossings: &[Crossing]) -> Option<(Vec<Curve>, Vec<Crossing>)> {
    let sides = |c: &Crossing| [c.before.min(c.after), c.before.max(c.after)];
    let repeats = |c: &Crossing| crossings.iter().filter(|other| sides(other) == sides(c)).count();
    if crossings.len() > MOST_CROSSINGS || crossings.iter().any(|crossing| repeats(crossing) > 2) {
        return None;
    }
    let (mut curves, mut loose) = (Vec::new(), crossings.to_vec());
    while let Some(index) =
        (0..loose.len()).find(|&i| loose[i].before == loose[(i + 1) % loose.len()].after)
    {
        let first = loose.remove(index);
        curves.push((first, loose.remove(index % loose.len()).site));
    }
    matches!(loose.len(), 0 | 3).then_some((curves, loose))
}
