//! The query of one track, exact or as published.

use anyhow::Result;
use pvd::published::{Cursor, Diagram, Incremental};
use pvd::{Costs, Index, MovingQuery, Object, Point, QueryOptions};

/// What the query of each track is started from.
pub(super) enum Method {
    Exact(Index, QueryOptions, Question),
    Published(Box<Diagram>),
    /// With the objects in a known region.
    PublishedIncremental(Index, usize),
}

/// What an exact query is asked at each position.
#[derive(Clone, Copy)]
pub(super) enum Question {
    Winner,
    Top(usize),
    /// At most this many objects, with their probabilities.
    Chances(usize),
    Changes,
    ChangesWithChances,
}

pub(super) enum Query<'a> {
    Exact(Box<MovingQuery>, Question),
    Published(Box<Cursor<'a>>),
    PublishedIncremental(Box<Incremental>),
}

/// What one row tells.
pub(super) struct Answer<'a> {
    pub(super) at: Point,
    pub(super) object: &'a Object,
    /// From 1.
    pub(super) rank: u64,
    pub(super) probability: Option<f64>,
}

impl<'a> Answer<'a> {
    fn new(at: Point, object: &'a Object) -> Self {
        Self { at, object, rank: 1, probability: None }
    }
}

impl Method {
    pub(super) fn start(&self) -> Result<Query<'_>> {
        Ok(match self {
            Self::Exact(index, options, question) => {
                Query::Exact(index.query(options)?.into(), *question)
            }
            Self::Published(diagram) => Query::Published(diagram.cursor().into()),
            Self::PublishedIncremental(index, k) => {
                Query::PublishedIncremental(index.published_incremental(*k).into())
            }
        })
    }
}

impl Query<'_> {
    /// Moves to a position and gives its answers: all of them, or after a failure none.
    #[inline]
    pub(super) fn advance(&mut self, to: Point, mut give: impl FnMut(Answer)) -> Result<()> {
        match self {
            Self::Exact(query, question) => question.ask(query, to, give)?,
            Self::Published(cursor) => give(Answer::new(to, cursor.advance(to)?)),
            Self::PublishedIncremental(query) => give(Answer::new(to, query.advance(to)?)),
        }
        Ok(())
    }

    pub(super) fn costs(&self) -> Costs {
        match self {
            Self::Exact(query, _) => query.costs(),
            Self::Published(cursor) => cursor.costs(),
            Self::PublishedIncremental(query) => query.costs(),
        }
    }
}

impl Question {
    #[inline]
    fn ask(self, query: &mut MovingQuery, to: Point, mut give: impl FnMut(Answer)) -> Result<()> {
        match self {
            Self::Winner => give(Answer::new(to, query.advance(to)?)),
            Self::Top(count) => {
                for (object, rank) in query.top(to, count)?.iter().zip(1..) {
                    give(Answer { rank, ..Answer::new(to, object) });
                }
            }
            Self::Chances(count) => {
                for (chance, rank) in query.chances(to)?.iter().take(count).zip(1..) {
                    let probability = Some(chance.probability);
                    give(Answer { rank, probability, ..Answer::new(to, &chance.object) });
                }
            }
            Self::Changes => {
                for change in query.changes(to)? {
                    give(Answer::new(change.at, &change.object));
                }
            }
            Self::ChangesWithChances => {
                let changes = query.changes(to)?.to_vec();
                let mut answers: Vec<_> =
                    changes.iter().map(|change| Answer::new(change.at, &change.object)).collect();
                for answer in &mut answers {
                    // Two objects tie at a change, so the new answer need not be listed first.
                    let chances = query.chances(answer.at)?;
                    let own = chances.iter().find(|c| c.object.handle() == answer.object.handle());
                    answer.probability = Some(own.map_or(0.0, |chance| chance.probability));
                }
                answers.into_iter().for_each(give);
            }
        }
        Ok(())
    }
}
