use pvd_bisector::Judge;
use pvd_model::{Object, Point};
use pvd_source::Costs;

use crate::{Cell, Diagram, Error};

/// A moving query by the paper's pre-computation approach. It keeps its cell until it leaves it.
#[derive(Clone, Debug)]
pub struct Cursor<'a> {
    diagram: &'a Diagram,
    cell: Option<Cell<'a>>,
    judge: Judge,
    candidates: Vec<&'a Object>,
    costs: Costs,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(diagram: &'a Diagram) -> Self {
        let judge = Judge::new(diagram.space(), diagram.tolerance);
        Self { diagram, cell: None, judge, candidates: Vec::new(), costs: Costs::default() }
    }

    /// The object of the cell at `to`, or in a bisector region the result of a top-1 query.
    ///
    /// # Errors
    /// If the position is not in the diagram's space.
    #[inline]
    pub fn advance(&mut self, to: Point) -> Result<&'a Object, Error> {
        self.diagram.space().check(to)?;
        self.costs.positions += 1;
        match self.cell {
            Some(cell) if cell.contains(to) => Ok(cell.object()),
            _ => self.request(to),
        }
    }

    /// What the query has cost so far. A request is a position outside the cell in hand.
    pub fn costs(&self) -> Costs {
        let mut costs = self.costs;
        costs.integrations = self.judge.integrations();
        costs
    }

    fn request(&mut self, at: Point) -> Result<&'a Object, Error> {
        self.costs.requests += 1;
        if let Some(cell) = self.diagram.cell_at(at)? {
            self.cell = Some(cell);
            return Ok(cell.object());
        }
        let all = &self.diagram.neighbours;
        self.candidates.clear();
        self.candidates.extend(all.candidates(at));
        Ok(match self.judge.winner(&self.candidates, at) {
            Some(winner) => self.candidates[winner],
            None => &all.objects[all.nearest_centre(at)],
        })
    }
}
