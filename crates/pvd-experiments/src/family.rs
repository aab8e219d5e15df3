//! The sets of objects, and the paths among them.

use std::{fs::File, path::Path};

use anyhow::{Context, Result, ensure};
use pvd::{Law, Object, ObjectSet, Point, Space};
use pvd_workload::{Distribution, Heading, Walk, objects};

use crate::plan::{Plan, SIDE, STEP};

pub(crate) const HEADINGS: [(Heading, &str); 2] =
    [(Heading::Directional, "directional"), (Heading::Random, "random")];

/// Sets that differ only in size.
pub(crate) struct Family {
    /// The paper's letter.
    pub(crate) name: &'static str,
    pub(crate) space: Space,
    pub(crate) sets: Vec<ObjectSet>,
    /// The size where it is not swept.
    pub(crate) usual: usize,
    is_real: bool,
}

impl Family {
    /// U and Z, on the line and in the plane.
    pub(crate) fn generated(plan: &Plan) -> Result<Vec<Self>> {
        let mut families = Vec::new();
        for (space, sizes) in [(Space::Line, &plan.line), (Space::Plane, &plan.plane)] {
            for (name, distribution) in [("U", Distribution::Uniform), ("Z", Distribution::Zipf)] {
                let sets = sizes.swept.iter().map(|&size| objects(space, distribution, size, 1));
                let (sets, usual) = (sets.collect::<Result<_, _>>()?, sizes.usual);
                families.push(Self { name, space, sets, usual, is_real: false });
            }
        }
        Ok(families)
    }

    /// L: a file's discs, moved and scaled so that the longer side of their box fills the space.
    pub(crate) fn real(path: &Path, plan: &Plan) -> Result<Self> {
        let name = path.display().to_string();
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        let read = pvd_formats::read_objects(file, &name, &Default::default())?;
        let (space, bounds) = (read.space(), read.bounds());
        ensure!(
            space == Space::Plane && read.objects().iter().all(|one| one.law() != Law::Gaussian),
            "{name} must hold uniform discs in the plane, such as the columns x,y,radius give"
        );
        let is_spread = read.objects().windows(2).any(|two| two[0].centre() != two[1].centre());
        ensure!(is_spread, "{name} cannot be scaled: it needs two different centres");

        let (scale, mut set) = (SIDE / bounds.side(), ObjectSet::new(space));
        for object in read.objects().iter().step_by(read.len().div_ceil(plan.most_real)) {
            let centre = [0, 1].map(|a| (object.centre().axes()[a] - bounds.min[a]) * scale);
            set.push(Object::new(object.id(), space.point(&centre)?, object.radius() * scale)?)?;
        }
        Ok(Self { name: "L", space, usual: set.len(), sets: vec![set], is_real: true })
    }

    pub(crate) fn space_name(&self) -> String {
        format!("{}D", self.space.dimension())
    }

    /// Paths from random starts. A real set need not fill the square, so they keep to its box.
    pub(crate) fn paths(&self, plan: &Plan, heading: Heading) -> Vec<Vec<Point>> {
        let path = |seed| {
            let walk = Walk::new(self.space, heading, SIDE, seed).step(STEP);
            let walk = if self.is_real { walk.within(self.sets[0].bounds()) } else { walk };
            walk.take(plan.legs * plan.leg_positions).collect()
        };
        (0..plan.paths).map(path).collect()
    }
}
