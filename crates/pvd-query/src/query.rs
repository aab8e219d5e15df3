use std::fmt;
use std::sync::Arc;

use pvd_bisector::Judge;
use pvd_cell::Tile;
use pvd_model::{Bounds, Object, Point, Space};
use pvd_source::{Costs, Source};

use crate::buffer::Buffer;
use crate::changes::Trail;
use crate::local::{Ball, Local};
use crate::top::Standing;
use crate::{Engine, Error, QueryOptions};

const ENTERED: &str = "a tile was entered";

/// An object and its probability of being the nearest.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chance {
    /// The object.
    pub object: Object,
    /// Its probability, within the tolerance.
    pub probability: f64,
}

impl Chance {
    /// An object with its probability.
    #[doc(hidden)]
    pub fn new(object: Object, probability: f64) -> Self {
        Self { object, probability }
    }

    pub(crate) fn list(ranking: &[(usize, f64)], objects: &[Object], chances: &mut Vec<Self>) {
        chances.clear();
        chances.extend(
            ranking
                .iter()
                .map(|&(index, probability)| Self { object: objects[index].clone(), probability }),
        );
    }
}

/// A point on the move, and what it has learned of its surroundings.
///
/// It takes one position at a time and never sees the rest of the path. Positions may jump: that
/// costs a request, never a wrong answer. When the source changes, the query drops what the change
/// touched and keeps the rest.
pub struct MovingQuery {
    pub(crate) space: Space,
    pub(crate) source: Arc<dyn Source>,
    pub(crate) local: Local,
    pub(crate) costs: Costs,
    pub(crate) trail: Option<Box<Trail>>,
    /// The version of the source that all it holds is true to, if the source can change.
    version: Option<u64>,
    pub(crate) standing: Standing,
    pub(crate) buffer: Buffer,
    pub(crate) judge: Judge,
    chances: Vec<Chance>,
}

impl MovingQuery {
    /// Starts a query. Nothing is fetched until the first position.
    ///
    /// # Errors
    /// If the options are invalid, ask for a diagram that the source does not have, or the source fails.
    pub fn new(source: Arc<dyn Source>, options: &QueryOptions) -> Result<Self, Error> {
        let mut costs = Costs::default();
        let (version, summary) = (source.version(&mut costs)?, source.summary());
        if let Some(window) = options.window.filter(|window| window.is_nan() || *window < 0.0) {
            return Err(Error::Window(window));
        }
        let extent = match options.engine {
            Some(Engine::Precomputed) => Some(summary.diagram.ok_or(Error::NoDiagram)?),
            Some(Engine::Incremental | Engine::Sampled) => None,
            None => summary.diagram,
        };
        let space = summary.space;
        Ok(Self {
            space,
            source,
            local: Local::new(
                space,
                summary.tolerance,
                if options.engine == Some(Engine::Sampled) { 0 } else { options.k },
            ),
            costs,
            trail: None,
            version,
            standing: Standing::default(),
            buffer: Buffer::new(space, extent, options.window),
            judge: Judge::new(space, summary.tolerance),
            chances: Vec::new(),
        })
    }

    /// Moves to a position, and returns the object that is most probably nearest to it.
    ///
    /// # Errors
    /// If the position is not in the source's space, or the source fails or is empty. The query
    /// can be used again afterwards.
    #[inline]
    pub fn advance(&mut self, to: Point) -> Result<&Object, Error> {
        self.arrive()?;
        self.winner(to)
    }

    /// Counts a position, and catches up with the source.
    #[inline]
    pub(crate) fn arrive(&mut self) -> Result<(), Error> {
        self.costs.positions += 1;
        match self.version {
            Some(held) if self.source.version(&mut self.costs)? != Some(held) => {
                self.catch_up(held)
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn catch_up(&mut self, held: u64) -> Result<(), Error> {
        const EVERYWHERE: Bounds = Bounds { min: [f64::NEG_INFINITY; 3], max: [f64::INFINITY; 3] };
        let changes = self.source.changes_since(held)?;
        let (changed, summary) =
            (changes.boxes.as_deref().unwrap_or(&[EVERYWHERE]), self.source.summary());
        self.buffer.forget(changed, summary.diagram);
        self.local.forget(changed);
        self.standing.safe = Ball::default();
        self.version = Some(changes.version);
        Ok(())
    }

    #[inline]
    pub(crate) fn winner(&mut self, at: Point) -> Result<&Object, Error> {
        match self.buffer.current().and_then(|tile| tile.glance(at)) {
            Some(winner) => Ok(&self.tile().objects()[winner]),
            None => self.relocate(at),
        }
    }

    fn relocate(&mut self, at: Point) -> Result<&Object, Error> {
        let has_glanced = self.buffer.current().is_some_and(|tile| tile.bounds().contains(at));
        let is_tiled = has_glanced || self.enter(at)?;
        if is_tiled {
            let tile = self.buffer.current().expect(ENTERED);
            let winner = match tile.candidates() {
                Some(_) if has_glanced => winner_in_band(tile, at, &mut self.judge),
                Some(_) => tile.glance(at).or_else(|| winner_in_band(tile, at, &mut self.judge)),
                None => tile.winner_at(at),
            };
            if let Some(winner) = winner {
                return Ok(&self.tile().objects()[winner]);
            }
        }
        self.local.settle(at, is_tiled, &mut self.judge, &*self.source, &mut self.costs)?;
        Ok(self.local.winner())
    }

    #[inline]
    fn tile(&self) -> &Tile {
        self.buffer.current().expect(ENTERED)
    }

    /// Makes the tile at a position current, and returns whether there is one.
    #[inline]
    pub(crate) fn enter(&mut self, at: Point) -> Result<bool, Error> {
        let entered = self.buffer.enter(at, &*self.source, &mut self.costs)?;
        if !entered {
            self.space.check(at)?;
        }
        Ok(entered)
    }

    /// Moves to a position, and returns every object with a chance there, the winner first.
    ///
    /// # Errors
    /// As [`advance`](Self::advance).
    pub fn chances(&mut self, at: Point) -> Result<&[Chance], Error> {
        self.arrive()?;
        if self.enter(at)?
            && let Some(candidates) = self.buffer.current().and_then(Tile::candidates)
        {
            Chance::list(self.judge.ranking(candidates, at), candidates, &mut self.chances);
        } else {
            self.local.rank(
                at,
                &mut self.judge,
                &*self.source,
                &mut self.costs,
                &mut self.chances,
            )?;
        }
        if self.chances.is_empty() { Err(Error::NoObjects) } else { Ok(&self.chances) }
    }

    /// Moves to a position, and returns a few objects among which the winner is, without
    /// integrating: one in a core, and in a band those that no bound or dominance rules out.
    ///
    /// # Errors
    /// As [`advance`](Self::advance).
    pub fn contenders(&mut self, at: Point) -> Result<Vec<Object>, Error> {
        self.arrive()?;
        let mut among: Vec<&Object> = Vec::new();
        if self.enter(at)?
            && let Some(tile) = self.buffer.current()
        {
            if let Some(winner) = tile.winner_at(at) {
                return Ok(vec![tile.objects()[winner].clone()]);
            }
            let leaf = Some(tile.leaf_at(at)).filter(|leaf| leaf.bounds.contains(at));
            among.extend(
                leaf.iter()
                    .flat_map(|leaf| leaf.contenders)
                    .map(|&index| &tile.objects()[usize::from(index)]),
            );
            if among.is_empty() {
                among.extend(tile.candidates().unwrap_or_default());
            }
        }
        if among.is_empty() {
            among.extend(self.local.candidates(at, &*self.source, &mut self.costs)?);
        }
        let contenders: Vec<Object> =
            self.judge.contenders(&among, at).iter().map(|&index| among[index].clone()).collect();
        if contenders.is_empty() { Err(Error::NoObjects) } else { Ok(contenders) }
    }

    /// What the query has cost so far.
    pub fn costs(&self) -> Costs {
        let mut costs = self.costs;
        costs.integrations += self.judge.integrations();
        costs
    }
}

/// Judges among the few objects of a tile that have a chance at the position, without allocating.
fn winner_in_band(tile: &Tile, at: Point, judge: &mut Judge) -> Option<usize> {
    const FEW: usize = 12;
    let objects = tile.objects();
    let (mut indices, mut few, mut count) = ([0; FEW], [objects.first()?; FEW], 0);
    for index in tile.candidates_at(at)? {
        if count == FEW {
            return judge.winner(objects, at);
        }
        (indices[count], few[count]) = (index, &objects[index]);
        count += 1;
    }
    judge.winner(&few[..count], at).map(|winner| indices[winner])
}

impl fmt::Debug for MovingQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MovingQuery")
            .field("space", &self.space)
            .field("costs", &self.costs())
            .finish_non_exhaustive()
    }
}
