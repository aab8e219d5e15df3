use std::fmt;
use std::sync::Arc;

use pvd_cell::Tile;
use pvd_model::{Bounds, Handle, Object};
use pvd_pager::{Counters, Transaction};
use pvd_source::{Costs, KnownRegion, RegionRequest, Summary};

use crate::frame::Frame;
use crate::reader::{Reader, decode_tile};
use crate::root::{Root, admit_object, admit_tile, reach_bounds};
use crate::{Error, Store, hash};

/// What a change begins with when it is hashed into the stamp.
const PUT: u8 = 0;
const REMOVE: u8 = 1;

/// Changes to a store that are committed together, or dropped together.
///
/// Its own reads see the changes so far; nobody else's do. Keeping the tiles true to the objects is
/// the caller's work.
///
/// Any method fails if the file cannot be read or written. A change that is refused as
/// [`Error::Invalid`] has no effect; after any other failed change, the edit can only be dropped.
#[doc(hidden)]
pub struct Edit<'a> {
    store: &'a Store,
    tx: Transaction<'a>,
    root: Root,
    /// The stamp of the version that is being changed.
    base: [u8; 8],
    abandoned: bool,
}

impl<'a> Edit<'a> {
    pub(crate) fn new(store: &'a Store, tx: Transaction<'a>) -> Result<Self, Error> {
        let root = Root::decode(tx.base().root())?;
        Ok(Self { store, base: root.parts.stamp, root, tx, abandoned: false })
    }

    /// What the store would hold now. Its boxes grow with additions, and shrink only to nothing.
    pub fn summary(&self) -> Summary {
        self.root.summary
    }

    /// The object with an id.
    pub fn find(&mut self, id: &str) -> Result<Option<Object>, Error> {
        self.usable()?;
        let found = self.root.find(&self.tx, id)?;
        Ok(found.map(|(mut bucket, place)| bucket.objects.swap_remove(place)))
    }

    /// Adds an object with the next handle. If its id is taken, it replaces that object instead,
    /// keeps its handle, and returns it.
    pub fn put(&mut self, object: Object) -> Result<Option<Object>, Error> {
        admit_object(self.root.summary.space, &object)?;
        self.change(|root, tx| {
            let old = root.take(tx, object.id())?;
            let handle = match &old {
                Some(old) => old.handle(),
                None => {
                    let next = u32::try_from(root.parts.next_handle);
                    root.parts.next_handle = root.parts.next_handle.saturating_add(1);
                    Handle(next.map_err(|_| Error::Full("objects"))?)
                }
            };
            if root.summary.objects == 0 && root.parts.tiles.len() == 0 {
                root.parts.frame = Frame::around(std::slice::from_ref(&object));
            }
            let (object, mut bytes) = ([object.with_handle(handle)], vec![PUT]);
            pvd_codec::encode_objects(root.summary.space, &object, &mut bytes);
            root.parts.stamp = hash::stamp(root.parts.stamp, &bytes);
            root.add(tx, &object[0])?;
            Ok(old)
        })
    }

    /// Removes the object with an id, if there is one, and returns it.
    pub fn remove(&mut self, id: &str) -> Result<Option<Object>, Error> {
        self.change(|root, tx| {
            root.parts.stamp = hash::stamp(root.parts.stamp, &[&[REMOVE], id.as_bytes()].concat());
            root.take(tx, id)
        })
    }

    /// Fetches a known region.
    pub fn known_region(
        &mut self,
        request: &RegionRequest,
        region: &mut KnownRegion,
    ) -> Result<(), Error> {
        self.reader()?.known_region(request, region, &mut Costs::default())
    }

    /// The tiles that meet a window.
    pub fn tiles(&mut self, window: &Bounds) -> Result<Vec<Arc<Tile>>, Error> {
        self.find_tiles(window, false)
    }

    /// Whether a tile that meets a window passes a test.
    pub fn any_tile(
        &mut self,
        window: &Bounds,
        test: impl Fn(&Tile) -> bool,
    ) -> Result<bool, Error> {
        Ok(self.first_tile(window, test)?.is_some())
    }

    /// The tiles whose box, grown by its `reach`, meets this one.
    pub fn tiles_reached_by(&mut self, bounds: &Bounds) -> Result<Vec<Arc<Tile>>, Error> {
        self.find_tiles(bounds, true)
    }

    /// Removes the tile that has the same box as this one. It is [`Error::Invalid`] if none has.
    pub fn remove_tile(&mut self, tile: &Tile) -> Result<(), Error> {
        let centre = Bounds::at(tile.bounds().centre());
        let (record, stored) = self
            .first_tile(&centre, |stored| stored.bounds() == tile.bounds())?
            .ok_or_else(|| Error::Invalid("the tile to remove is not in the store".into()))?;
        self.change(|Root { summary, parts }, tx| {
            parts.tiles.remove(tx, &parts.frame.bounds(stored.bounds()), record)?;
            parts.reaches.remove(tx, &parts.frame.bounds(&reach_bounds(&stored)), record)?;
            if parts.tiles.len() == 0 {
                summary.diagram = Some(Bounds::EMPTY);
            }
            parts.records.remove(tx, record)
        })
    }

    /// Adds a tile, which must not overlap another.
    pub fn add_tile(&mut self, tile: &Tile) -> Result<(), Error> {
        admit_tile(self.root.summary.space, tile)?;
        let mut bytes = Vec::new();
        pvd_codec::encode_tile(tile, &mut bytes);
        self.change(|Root { summary, parts }, tx| {
            let record = parts.records.add(tx, &bytes)?;
            summary.diagram = Some(summary.diagram.unwrap_or(Bounds::EMPTY).union(tile.bounds()));
            parts.tiles.insert(tx, &parts.frame.bounds(tile.bounds()), record)?;
            parts.reaches.insert(tx, &parts.frame.bounds(&reach_bounds(tile)), record)
        })
    }

    /// Makes the changes durable in one step, and returns the new version.
    ///
    /// `changed` is logged for [`Store::history`]. After a failure the file holds either the
    /// earlier version or this one.
    pub fn commit(mut self, changed: &[Bounds]) -> Result<u64, Error> {
        let base = self.base;
        self.change(|Root { summary, parts }, tx| {
            parts.log.append(tx, &mut parts.records, summary.space.axes(), base, changed)
        })?;
        let snapshot = self.tx.commit(&self.root.encode())?;
        let version = snapshot.generation();
        self.store.adopt(snapshot).map(|_| version)
    }

    fn usable(&self) -> Result<(), Error> {
        if self.abandoned { Err(Error::Abandoned) } else { Ok(()) }
    }

    fn change<T>(
        &mut self,
        step: impl FnOnce(&mut Root, &mut Transaction<'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.usable()?;
        let result = step(&mut self.root, &mut self.tx);
        self.abandoned = result.is_err();
        result
    }

    fn reader(&self) -> Result<Reader<'_, Transaction<'a>>, Error> {
        self.usable().map(|()| Reader::new(&self.tx, &self.root, None))
    }

    fn find_tiles(&self, window: &Bounds, by_reach: bool) -> Result<Vec<Arc<Tile>>, Error> {
        let mut tiles = Vec::new();
        self.reader()?.tiles(window, by_reach, &mut tiles, &mut Costs::default())?;
        Ok(tiles)
    }

    /// A tile that meets a window and passes a test, with its record. No more are read than that needs.
    fn first_tile(
        &self,
        window: &Bounds,
        test: impl Fn(&Tile) -> bool,
    ) -> Result<Option<(u32, Tile)>, Error> {
        self.usable()?;
        let (Root { summary, parts }, counters) = (&self.root, &mut Counters::default());
        for record in parts.tiles.search(&self.tx, &parts.frame.bounds(window), counters)? {
            let bytes = parts.records.read(&self.tx, record, counters)?;
            let tile = decode_tile(summary.space, record, &bytes)?;
            if tile.bounds().intersects(window) && test(&tile) {
                return Ok(Some((record, tile)));
            }
        }
        Ok(None)
    }
}

impl fmt::Debug for Edit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Edit").field("summary", &self.root.summary).finish_non_exhaustive()
    }
}
