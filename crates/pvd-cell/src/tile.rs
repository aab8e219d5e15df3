use pvd_model::{Bounds, Object, Point, Space};

use crate::glance::Glance;
use crate::tree::{Record, Tree};
use crate::{Core, MalformedTile, TileParts};

/// A box of the diagram, with the cores and the band of the cells that cross it.
#[derive(Clone, Debug, PartialEq)]
// The box comes first, so that searching shared tiles reads the cache line of their count.
#[repr(C)]
pub struct Tile {
    bounds: Bounds,
    space: Space,
    glance: Glance,
    tree: Tree,
    objects: Box<[Object]>,
    crowded: bool,
    reach: f64,
    spacing: f64,
}

/// A smallest box of a tile.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Leaf<'a> {
    /// The box.
    pub bounds: Bounds,
    /// The objects that may win in it, as indices into the tile's; none if they were too many.
    pub contenders: &'a [u16],
    record: Record<'a>,
}

impl Tile {
    /// Puts a tile together. Margins are rounded up to the upper 16 bits of their `f32`.
    ///
    /// # Errors
    /// If the parts do not fit one another. Whether the margins are true is not checked.
    #[doc(hidden)]
    pub fn new(parts: TileParts) -> Result<Self, MalformedTile> {
        let side = parts.bounds.side();
        if !(side > 0.0 && side.is_finite() && parts.spacing >= 0.0 && parts.reach >= 0.0) {
            return Err(MalformedTile("a length is not a positive number"));
        }
        if parts.objects.is_empty() && !parts.crowded {
            return Err(MalformedTile("it has no objects"));
        }
        let tree = Tree::new(&parts)?;
        let glance = Glance::new(&parts, &tree);
        let TileParts { space, bounds, objects, crowded, reach, spacing, .. } = parts;
        Ok(Self { space, glance, tree, objects: objects.into(), bounds, crowded, reach, spacing })
    }

    /// Takes a copy of the tile apart.
    #[doc(hidden)]
    pub fn to_parts(&self) -> TileParts {
        let Self { space, bounds, crowded, reach, spacing, .. } = *self;
        let (objects, (nodes, contenders, margins)) = (self.objects.to_vec(), Default::default());
        let mut parts = TileParts {
            space,
            bounds,
            objects,
            crowded,
            reach,
            spacing,
            nodes,
            contenders,
            margins,
        };
        self.tree.unpack(&mut parts);
        parts
    }

    /// The space of the objects.
    #[inline]
    pub fn space(&self) -> Space {
        self.space
    }

    /// The box that the tile answers for.
    #[inline]
    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    /// An object that comes no nearer to the box than this has no effect on the tile.
    #[inline]
    pub fn reach(&self) -> f64 {
        self.reach
    }

    /// The typical distance between centres around the tile.
    #[inline]
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// The objects that cores and leaves refer to.
    #[inline]
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// Every object that has a chance somewhere in the tile, unless they were too many to list.
    #[inline]
    pub fn candidates(&self) -> Option<&[Object]> {
        (!self.crowded).then_some(&self.objects)
    }

    /// Those of the [`candidates`](Self::candidates) that may have a chance at a position of the tile,
    /// as indices. None that has is left out.
    #[inline]
    #[doc(hidden)]
    pub fn candidates_at(&self, at: Point) -> Option<impl Iterator<Item = usize>> {
        let count = self.candidates()?.len();
        let mut bits = self.glance.with_a_chance(self.space, at);
        let first = std::iter::from_fn(move || {
            let index = bits.trailing_zeros() as usize;
            bits &= bits.wrapping_sub(1);
            (index < count.min(64)).then_some(index)
        });
        Some(first.chain(64..count))
    }

    /// The bytes of memory that the tile takes, without the text of long ids.
    #[doc(hidden)]
    pub fn memory(&self) -> usize {
        size_of::<Self>() + size_of_val(self.objects()) + self.tree.bytes() + self.glance.bytes()
    }

    /// The leaf that holds a position of the tile, or the nearest to one outside.
    pub fn leaf_at(&self, at: Point) -> Leaf<'_> {
        let (mut node, mut bounds) = (0, self.bounds);
        loop {
            let corner = bounds.child_at(at) & ((1 << self.space.axes()) - 1);
            let Some(child) = self.tree.child(node, corner) else { return self.leaf(node, bounds) };
            (node, bounds) = (child, bounds.child(corner));
        }
    }

    /// All the leaves.
    pub fn leaves(&self) -> impl Iterator<Item = Leaf<'_>> {
        let mut pending = vec![(0, self.bounds)];
        std::iter::from_fn(move || {
            loop {
                let (node, bounds) = pending.pop()?;
                if self.tree.child(node, 0).is_none() {
                    return Some(self.leaf(node, bounds));
                }
                let child = |corner| Some((self.tree.child(node, corner)?, bounds.child(corner)));
                pending.extend((0..1 << self.space.axes()).filter_map(child));
            }
        })
    }

    fn leaf(&self, node: u16, bounds: Bounds) -> Leaf<'_> {
        let record = self.tree.leaf(node);
        Leaf { bounds, contenders: record.contenders(), record }
    }

    /// The cores of one of this tile's leaves: each contender, with its rivals and how much farther
    /// than its own centre each rival's must be.
    pub fn cores<'a>(
        &'a self,
        leaf: &Leaf<'a>,
    ) -> impl Iterator<Item = (&'a Object, impl Iterator<Item = (&'a Object, f64)>)> {
        let (Leaf { contenders, record, .. }, side) = (*leaf, self.bounds.side());
        let object = move |contender: usize| &self.objects[usize::from(contenders[contender])];
        (0..contenders.len()).map(move |leader| {
            let rivals = (0..contenders.len()).filter(move |&rival| rival != leader);
            let margin = move |rival| f64::from(record.margin(leader, rival)) * side;
            (object(leader), rivals.map(move |rival| (object(rival), margin(rival))))
        })
    }

    /// The index of the object whose core holds a position; `None` in a band or outside the tile.
    #[inline]
    pub fn winner_at(&self, at: Point) -> Option<usize> {
        self.glance(at).or_else(|| Some(self.core_at(at)?.winner()))
    }

    /// A quicker [`winner_at`](Self::winner_at), which also gives `None` on the very edge of a core.
    #[inline]
    #[doc(hidden)]
    pub fn glance(&self, at: Point) -> Option<usize> {
        self.glance.winner(self.space, &self.tree, at)
    }

    /// The core that holds a position.
    pub fn core_at(&self, at: Point) -> Option<Core> {
        let leaf = self.leaf_at(at);
        self.cores(&leaf).zip(leaf.contenders).find_map(|((leader, rivals), &index)| {
            let rivals = rivals.map(|(rival, margin)| (rival.centre(), margin));
            Core::new(leaf.bounds, index.into(), leader.centre(), rivals)
                .filter(|core| core.contains(at))
        })
    }
}
