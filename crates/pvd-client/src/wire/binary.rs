use std::sync::Arc;

use pvd_cell::Tile;
use pvd_codec::{decode, encode};
use pvd_model::{Point, Space, Tolerance};
use pvd_source::{Costs, KnownRegion, Revision};

use crate::Error;

/// What every binary answer begins with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Head {
    pub(crate) space: Space,
    pub(crate) tolerance: Tolerance,
    pub(crate) revision: Revision,
    pub(crate) costs: Costs,
}

/// The space, the tolerance, the version and stamp, and the page reads, disk reads and bytes.
type Fields = (u8, f64, [u64; 2], [u32; 3]);

impl Head {
    /// The data that follows is of this revision or a newer one. Of the costs, only `page_reads`,
    /// `disk_reads` and `bytes` are sent.
    pub fn new(space: Space, tolerance: Tolerance, revision: Revision, costs: Costs) -> Self {
        Self { space, tolerance, revision, costs }
    }

    fn encode(&self) -> Vec<u8> {
        let Self { space, tolerance, revision, costs } = *self;
        // Four bytes each, so that no answer can overflow a client's sums.
        let counts = [costs.page_reads, costs.disk_reads, costs.bytes]
            .map(|count| u32::try_from(count).unwrap_or(u32::MAX));
        let revision = [revision.version, revision.stamp];
        let fields: Fields = (pvd_codec::space_tag(space), tolerance.get(), revision, counts);
        let mut bytes = Vec::with_capacity(128 + counts[2] as usize);
        encode(&fields, &mut bytes);
        bytes
    }

    fn decode(bytes: &mut &[u8]) -> Result<Self, Error> {
        let (space, tolerance, [version, stamp], counts): Fields =
            decode(bytes).map_err(Error::malformed)?;
        let mut costs = Costs::default();
        [costs.page_reads, costs.disk_reads, costs.bytes] = counts.map(u64::from);
        Ok(Self {
            space: pvd_codec::space_from_tag(space).map_err(Error::malformed)?,
            tolerance: Tolerance::new(tolerance).map_err(Error::malformed)?,
            revision: Revision { version, stamp },
            costs,
        })
    }
}

/// The binary answer of `/v1/region`.
pub fn encode_region(head: &Head, region: &KnownRegion) -> Vec<u8> {
    let mut bytes = head.encode();
    encode(&(region.centre.axes(), region.radius), &mut bytes);
    pvd_codec::encode_objects(head.space, &region.objects, &mut bytes);
    bytes
}

/// Reads what [`encode_region`] wrote.
///
/// # Errors
/// If the bytes are anything else.
pub fn decode_region(mut bytes: &[u8]) -> Result<(Head, KnownRegion), Error> {
    let head = Head::decode(&mut bytes)?;
    let (axes, radius): ([f64; 3], f64) = decode(&mut bytes).map_err(Error::malformed)?;
    let centre = Point::from_axes(axes);
    head.space.check(centre).map_err(Error::malformed)?;
    if radius.is_nan() {
        return Err(Error::malformed("a radius is not a number"));
    }
    let objects = pvd_codec::decode_objects(head.space, bytes).map_err(Error::malformed)?;
    let mut region = KnownRegion::default();
    (region.centre, region.radius, region.objects) = (centre, radius, objects);
    Ok((head, region))
}

/// The binary answer of `/v1/cells`.
pub fn encode_tiles(head: &Head, tiles: &[Arc<Tile>]) -> Vec<u8> {
    let mut bytes = head.encode();
    encode(&tiles.len(), &mut bytes);
    let mut one = Vec::new();
    for tile in tiles {
        one.clear();
        pvd_codec::encode_tile(tile, &mut one);
        encode(&one.len(), &mut bytes);
        bytes.extend(&one);
    }
    bytes
}

/// Reads what [`encode_tiles`] wrote.
///
/// # Errors
/// If the bytes are anything else.
pub fn decode_tiles(mut bytes: &[u8]) -> Result<(Head, Vec<Arc<Tile>>), Error> {
    let head = Head::decode(&mut bytes)?;
    let mut tiles = Vec::new();
    for _ in 0..decode::<u64>(&mut bytes).map_err(Error::malformed)? {
        let tile: &[u8] = decode(&mut bytes).map_err(Error::malformed)?;
        tiles.push(pvd_codec::decode_tile(head.space, tile).map_err(Error::malformed)?.into());
    }
    if bytes.is_empty() { Ok((head, tiles)) } else { Err(Error::malformed("it is too long")) }
}
