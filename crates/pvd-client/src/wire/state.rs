use pvd_model::{Bounds, Tolerance};
use pvd_source::{Revision, Summary};
use serde::{Deserialize, Serialize};

use super::{finite, parse_revision, revision_text};
use crate::Error;

/// A box in Cartesian axes. It is empty if `min` exceeds `max`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Corners {
    min: [f64; 3],
    max: [f64; 3],
}

impl From<Bounds> for Corners {
    fn from(bounds: Bounds) -> Self {
        Self { min: bounds.min.map(finite), max: bounds.max.map(finite) }
    }
}

impl From<Corners> for Bounds {
    fn from(corners: Corners) -> Self {
        let restored = |x: f64| if x.abs() == f64::MAX { f64::INFINITY.copysign(x) } else { x };
        Self { min: corners.min.map(restored), max: corners.max.map(restored) }
    }
}

/// The answer of `/v1/summary`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    space: String,
    tolerance: f64,
    objects: u64,
    bounds: Corners,
    diagram: Option<Corners>,
    revision: String,
}

impl State {
    /// A summary that is of this revision or a newer one.
    pub fn new(summary: &Summary, revision: Revision) -> Self {
        Self {
            space: summary.space.name().into(),
            tolerance: summary.tolerance.get(),
            objects: summary.objects,
            bounds: summary.bounds.into(),
            diagram: summary.diagram.map(Into::into),
            revision: revision_text(revision),
        }
    }

    pub(crate) fn summary(&self) -> Result<Summary, Error> {
        let space = (0..)
            .map_while(|tag| pvd_codec::space_from_tag(tag).ok())
            .find(|space| space.name() == self.space)
            .ok_or_else(|| Error::malformed(format!("the space {:?} is unknown", self.space)))?;
        let tolerance = Tolerance::new(self.tolerance).map_err(Error::malformed)?;
        let mut summary = Summary::new(space, tolerance, self.objects, self.bounds.into());
        summary.diagram = self.diagram.map(Into::into);
        Ok(summary)
    }

    pub(crate) fn revision(&self) -> Result<Revision, Error> {
        parse_revision(&self.revision).ok_or_else(|| Error::malformed("its revision is not one"))
    }
}

/// The answer of `/v1/changes`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Changes {
    #[serde(flatten)]
    pub(crate) state: State,
    boxes: Option<Vec<Corners>>,
}

impl Changes {
    /// The state now, and the boxes that changed on the way to it if they are known.
    pub fn new(state: State, boxes: Option<Vec<Bounds>>) -> Self {
        Self { state, boxes: boxes.map(|boxes| boxes.into_iter().map(Into::into).collect()) }
    }

    pub(crate) fn boxes(self) -> Option<Vec<Bounds>> {
        self.boxes.map(|boxes| boxes.into_iter().map(Into::into).collect())
    }
}

/// The answer of `/v1/info`: facts about the server's file, and its notes read as UTF-8.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Info {
    tiles: u64,
    version: u64,
    format_version: u32,
    page_size: usize,
    pages: u64,
    free_pages: u64,
    bytes: u64,
    pub(crate) notes: String,
}

impl Info {
    /// The answer for a store.
    pub fn new(facts: pvd_source::Info, notes: &[u8]) -> Self {
        let pvd_source::Info {
            tiles,
            version,
            format_version,
            page_size,
            pages,
            free_pages,
            bytes,
            ..
        } = facts;
        let notes = String::from_utf8_lossy(notes).into();
        Self { tiles, version, format_version, page_size, pages, free_pages, bytes, notes }
    }

    pub(crate) fn facts(&self) -> pvd_source::Info {
        let mut facts = pvd_source::Info::default();
        (facts.tiles, facts.version, facts.bytes) = (self.tiles, self.version, self.bytes);
        (facts.format_version, facts.page_size) = (self.format_version, self.page_size);
        (facts.pages, facts.free_pages) = (self.pages, self.free_pages);
        facts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_pass_through_json_to_the_bit() {
        let awkward = Bounds { min: [0.1 + 0.2, -1e-100, 5e-324], max: [1.0 / 3.0, 1e100, 1e23] };
        for bounds in [Bounds::EMPTY, awkward] {
            let json = serde_json::to_string(&Corners::from(bounds)).unwrap();
            assert_eq!(Bounds::from(serde_json::from_str::<Corners>(&json).unwrap()), bounds);
        }
    }
}
