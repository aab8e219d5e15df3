use std::path::Path;

use pvd_cell::Tile;
use pvd_model::{Bounds, Object, Space, Tolerance};
use pvd_pager::{Pager, Storage, Transaction};
use pvd_source::Summary;
use rustc_hash::FxHashSet;

use crate::frame::Frame;
use crate::group::group;
use crate::ids::{self, Ids};
use crate::index::Index;
use crate::log::Log;
use crate::records::Packer;
use crate::root::{FORMAT, Parts, Root, admit_object, admit_tile, bucket_bounds, reach_bounds};
use crate::{Error, file, hash};

/// The page size that suits most disks.
pub const DEFAULT_PAGE_SIZE: usize = 4096;

/// The objects of a new bucket, which leaves room for some more before it splits.
const BUCKET: usize = 12;

/// A build reads nothing back, so it needs little cache.
const CACHE_BYTES: usize = 1 << 20;

/// What a new store is to hold.
#[derive(Clone, Copy, Debug)]
pub struct Contents<'a> {
    space: Space,
    tolerance: Tolerance,
    objects: &'a [Object],
    tiles: Option<&'a [Tile]>,
    notes: &'a [u8],
}

impl<'a> Contents<'a> {
    /// Objects in any order, with distinct ids and distinct handles, as those of a set have.
    pub fn new(space: Space, tolerance: Tolerance, objects: &'a [Object]) -> Self {
        Self { space, tolerance, objects, tiles: None, notes: &[] }
    }

    /// Sets the diagram, which must have been built from these objects at this tolerance.
    #[must_use]
    pub fn with_tiles(self, tiles: Option<&'a [Tile]>) -> Self {
        Self { tiles, ..self }
    }

    /// Sets any bytes, which [`Store::notes`](crate::Store::notes) gives back.
    #[must_use]
    pub fn with_notes(self, notes: &'a [u8]) -> Self {
        Self { notes, ..self }
    }
}

/// Writes a store beside `path`, syncs it, and renames it into place.
///
/// `page_size` is a power of two from 512 to 65,536.
///
/// # Errors
/// If the contents are inconsistent, the file cannot be written, or a writer has the earlier store
/// open. The earlier store is then as it was, and no other file is left.
pub fn create(path: impl AsRef<Path>, contents: &Contents, page_size: usize) -> Result<(), Error> {
    file::replace(path.as_ref(), |file| create_in(file, contents, page_size))
}

/// Writes a store into empty storage.
///
/// # Errors
/// If the contents are inconsistent or the storage fails.
#[doc(hidden)]
pub fn create_in(
    storage: impl Storage,
    contents: &Contents,
    page_size: usize,
) -> Result<(), Error> {
    admit(contents)?;
    let pager = Pager::create(storage, &FORMAT, page_size, CACHE_BYTES)?;
    let mut tx = pager.begin()?;
    let root = Root { summary: summarise(contents), parts: write(&mut tx, contents)? };
    tx.commit(&root.encode())?;
    Ok(())
}

fn admit(contents: &Contents) -> Result<(), Error> {
    let (mut ids, mut handles) = (FxHashSet::default(), FxHashSet::default());
    for object in contents.objects {
        admit_object(contents.space, object)?;
        let id = object.id();
        if !ids.insert(id) {
            return Err(Error::Invalid(format!("two objects have the id {id:?}")));
        }
        if !handles.insert(object.handle()) {
            return Err(Error::Invalid(format!("object {id:?} has the handle of another")));
        }
    }
    contents.tiles.unwrap_or_default().iter().try_for_each(|tile| admit_tile(contents.space, tile))
}

fn summarise(&Contents { space, tolerance, objects, tiles, .. }: &Contents) -> Summary {
    let centres = Bounds::around(objects.iter().map(Object::centre));
    let mut summary = Summary::new(space, tolerance, objects.len() as u64, centres);
    summary.diagram =
        tiles.map(|tiles| tiles.iter().fold(Bounds::EMPTY, |all, tile| all.union(tile.bounds())));
    summary
}

fn write(tx: &mut Transaction, contents: &Contents) -> Result<Parts, Error> {
    let (space, axes) = (contents.space, contents.space.axes());
    let (frame, mut packer) = (Frame::around(contents.objects), Packer::new(tx));
    let notes = packer.add(tx, contents.notes)?;

    let mut objects: Vec<&Object> = contents.objects.iter().collect();
    group(&mut objects, BUCKET, &|object| object.centre());
    let (mut buckets, mut bytes) = (Vec::new(), Vec::new());
    let kind = [pvd_codec::space_tag(space), contents.tiles.is_some().into()];
    let mut stamp = hash::stamp(contents.tolerance.get().to_le_bytes(), &kind);
    for run in objects.chunks(BUCKET) {
        let bucket: Vec<Object> = run.iter().copied().cloned().collect();
        bytes.clear();
        pvd_codec::encode_objects(space, &bucket, &mut bytes);
        stamp = hash::stamp(stamp, &bytes);
        buckets.push((frame.bounds(&bucket_bounds(space, &bucket)), packer.add(tx, &bytes)?));
    }
    let ids = objects.iter().enumerate().map(|(at, one)| (ids::key(one), buckets[at / BUCKET].1));

    let mut tiles: Vec<(&Tile, u32)> =
        contents.tiles.unwrap_or_default().iter().map(|tile| (tile, 0)).collect();
    group(&mut tiles, 1, &|(tile, _)| tile.bounds().centre());
    for (tile, record) in &mut tiles {
        bytes.clear();
        pvd_codec::encode_tile(tile, &mut bytes);
        *record = packer.add(tx, &bytes)?;
    }
    let boxes = |of: fn(&Tile) -> Bounds| {
        tiles.iter().map(move |&(tile, record)| (frame.bounds(&of(tile)), record))
    };

    Ok(Parts {
        next_handle: objects.iter().map(|one| u64::from(one.handle().0) + 1).max().unwrap_or(0),
        frame,
        records: packer.finish(tx)?,
        ids: Ids::build(tx, ids.collect())?,
        buckets: Index::build(tx, axes, buckets.into_iter())?,
        tiles: Index::build(tx, axes, boxes(|tile| *tile.bounds()))?,
        reaches: Index::build(tx, axes, boxes(reach_bounds))?,
        notes,
        log: Log::default(),
        stamp,
    })
}
