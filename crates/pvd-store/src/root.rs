//! What the file's header holds: the summary, and the way to everything else.

use pvd_cell::Tile;
use pvd_model::{Bounds, Object, Space, Tolerance};
use pvd_pager::Format;
use pvd_source::Summary;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::frame::Frame;
use crate::ids::Ids;
use crate::index::Index;
use crate::log::Log;
use crate::records::Records;

/// The version of the file format that this library writes. It refuses newer ones.
pub const FORMAT_VERSION: u32 = 1;

pub(crate) const FORMAT: Format =
    Format { magic: *b"\x89PVD\r\n\x1a\n", version: FORMAT_VERSION, name: "pvd store" };

/// Whether a file that begins with these bytes is a store. Eight are enough.
pub fn is_signature(first_bytes: &[u8]) -> bool {
    first_bytes.starts_with(&FORMAT.magic)
}

#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub(crate) summary: Summary,
    pub(crate) parts: Parts,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Parts {
    pub(crate) next_handle: u64,
    pub(crate) frame: Frame,
    pub(crate) records: Records,
    pub(crate) buckets: Index,
    pub(crate) ids: Ids,
    pub(crate) tiles: Index,
    pub(crate) reaches: Index,
    pub(crate) notes: u32,
    pub(crate) log: Log,
    /// See [`Revision::stamp`](pvd_source::Revision::stamp).
    pub(crate) stamp: [u8; 8],
}

/// A [`Summary`] as it is encoded.
#[derive(Serialize, Deserialize)]
struct Head {
    space: u8,
    tolerance: f64,
    objects: u64,
    bounds: [[f64; 3]; 2],
    diagram: Option<[[f64; 3]; 2]>,
}

impl Root {
    pub(crate) fn encode(&self) -> Vec<u8> {
        let Summary { space, tolerance, objects, bounds, diagram, .. } = self.summary;
        let corners = |bounds: Bounds| [bounds.min, bounds.max];
        let head = Head {
            space: pvd_codec::space_tag(space),
            tolerance: tolerance.get(),
            objects,
            bounds: corners(bounds),
            diagram: diagram.map(corners),
        };
        let mut bytes = Vec::new();
        pvd_codec::encode(&(head, &self.parts), &mut bytes);
        bytes
    }

    pub(crate) fn decode(mut bytes: &[u8]) -> Result<Self, Error> {
        fn bad(cause: impl std::fmt::Display) -> Error {
            Error::damaged(format_args!("its header: {cause}"))
        }
        if bytes.is_empty() {
            return Err(Error::damaged("its build did not finish"));
        }
        let (head, parts): (Head, Parts) = pvd_codec::decode(&mut bytes).map_err(bad)?;
        let space = pvd_codec::space_from_tag(head.space).map_err(bad)?;
        let tolerance = Tolerance::new(head.tolerance).map_err(bad)?;
        let spatial = [parts.buckets, parts.tiles, parts.reaches].map(|index| index.axes());
        if !parts.frame.is_valid() || spatial != [space.axes(); 3] {
            return Err(bad("the indexes do not suit the space"));
        }
        let bounds = |[min, max]: [[f64; 3]; 2]| Bounds { min, max };
        let mut summary = Summary::new(space, tolerance, head.objects, bounds(head.bounds));
        summary.diagram = head.diagram.map(bounds);
        Ok(Self { summary, parts })
    }
}

/// The box that the index of buckets has for these objects.
pub(crate) fn bucket_bounds(space: Space, objects: &[Object]) -> Bounds {
    objects.iter().fold(Bounds::EMPTY, |all, object| all.union(&object.bounds(space)))
}

/// The box outside which no object affects a tile.
pub(crate) fn reach_bounds(tile: &Tile) -> Bounds {
    tile.bounds().grown(tile.reach(), tile.space().axes())
}

pub(crate) fn admit_object(space: Space, object: &Object) -> Result<(), Error> {
    let refuse = |cause| Error::Invalid(format!("object {:?}: {cause}", object.id()));
    space.check(object.centre()).map_err(refuse)
}

pub(crate) fn admit_tile(space: Space, tile: &Tile) -> Result<(), Error> {
    if tile.space() != space {
        let (given, own) = (tile.space().place(), space.place());
        return Err(Error::Invalid(format!("a tile is {given}, but the store is {own}")));
    }
    tile.objects().iter().try_for_each(|object| admit_object(space, object))
}
