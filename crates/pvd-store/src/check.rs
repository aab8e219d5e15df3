//! The structural checker. It compares each index with the records by a sum of digests, so that
//! it need not hold either in memory.

use std::num::Wrapping;

use pvd_model::Bounds;
use pvd_pager::{PageId, Snapshot};

use crate::index::Index;
use crate::reader::{decode_bucket, decode_tile};
use crate::records::Audit;
use crate::root::{Root, reach_bounds};
use crate::{Error, ids, log};

pub(crate) fn check(snapshot: &Snapshot, root: &Root) -> Result<(), Error> {
    snapshot.check()?;
    let (pages, audit) = (snapshot.free_pages()?, Audit::new(snapshot, root.parts.records));
    let mut checker = Checker { snapshot, root, pages, audit };
    checker.objects()?;
    checker.tiles()?;
    let Checker { mut pages, mut audit, .. } = checker;
    audit.read(root.parts.notes)?;
    for record in root.parts.log.segments() {
        log::decode(root.summary.space.axes(), record, &audit.read(record)?)?;
    }
    audit.finish(|page| pages.push(page))?;
    each_page_once(pages, snapshot.page_count())
}

struct Checker<'a> {
    snapshot: &'a Snapshot,
    root: &'a Root,
    /// Those found free or in use so far.
    pages: Vec<PageId>,
    audit: Audit<'a, Snapshot>,
}

fn require(holds: bool, otherwise: &str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::damaged(otherwise)) }
}

impl Checker<'_> {
    fn index(&mut self, index: Index, on_record: impl FnMut(u32)) -> Result<Wrapping<u64>, Error> {
        index.check(self.snapshot, |page| self.pages.push(page), on_record).map(Wrapping)
    }

    fn objects(&mut self) -> Result<(), Error> {
        let Root { summary, parts } = self.root;
        let (mut records, mut handles) = (Vec::new(), Vec::new());
        let mut boxes = self.index(parts.buckets, |record| records.push(record))?;
        let mut ids = Wrapping(parts.ids.check(self.snapshot, |page| self.pages.push(page))?);
        records.sort_unstable();
        for record in records {
            let objects = decode_bucket(summary.space, record, &self.audit.read(record)?)?;
            boxes -= parts.buckets.digest(&self.root.bucket_key(&objects), record);
            for object in objects {
                ids -= ids::digest((ids::key(&object), record));
                handles.push(u64::from(object.handle().0));
                require(summary.bounds.contains(object.centre()), "an object is out of bounds")?;
            }
        }
        require(boxes.0 == 0, "the index of objects does not match them")?;
        require(ids.0 == 0, "the index of ids does not match the objects")?;
        require(handles.len() as u64 == summary.objects, "the count of objects is wrong")?;
        handles.sort_unstable();
        handles.push(parts.next_handle);
        require(handles.is_sorted_by(|a, b| a < b), "a handle is repeated or was never given out")
    }

    fn tiles(&mut self) -> Result<(), Error> {
        let Root { summary, parts } = self.root;
        let (mut records, diagram) = (Vec::new(), summary.diagram.unwrap_or(Bounds::EMPTY));
        let mut boxes = self.index(parts.tiles, |record| records.push(record))?;
        let mut reaches = self.index(parts.reaches, |_| ())?;
        records.sort_unstable();
        for record in records {
            let tile = decode_tile(summary.space, record, &self.audit.read(record)?)?;
            boxes -= parts.tiles.digest(&parts.frame.bounds(tile.bounds()), record);
            reaches -= parts.reaches.digest(&parts.frame.bounds(&reach_bounds(&tile)), record);
            require(diagram.union(tile.bounds()) == diagram, "a tile is outside the diagram")?;
        }
        require(boxes.0 == 0 && reaches.0 == 0, "an index of tiles does not match them")
    }
}

fn each_page_once(mut pages: Vec<PageId>, count: u32) -> Result<(), Error> {
    pages.sort_unstable_by_key(|page| page.0);
    for (page, expected) in pages.iter().map(|page| page.0).chain([count]).zip(0_u32..) {
        if page < expected {
            return Err(Error::damaged(format_args!("page {page} is used twice")));
        } else if page > expected {
            return Err(Error::damaged(format_args!("page {expected} is neither used nor free")));
        }
    }
    Ok(())
}
