use pvd_model::{Bounds, Object, Point};

use crate::core::RIVALS;
use crate::{Core, MAX_CONTENDERS, MAX_DEPTH, MalformedTile, Node, TileParts};

/// Where a node's children, or its contenders and margins, begin.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Link {
    /// The first child, or 0 in a leaf.
    child: u16,
    count: u16,
    contenders: u16,
    margins: u16,
}

/// A box of the diagram, with the cores and the band of the cells that cross it.
#[derive(Clone, Debug, PartialEq)]
pub struct Tile {
    parts: TileParts,
    links: Vec<Link>,
    side: f64,
    /// Turns a length into sides of the smallest possible leaf.
    scale: f64,
}

/// A smallest box of a tile.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Leaf<'a> {
    /// The box.
    pub bounds: Bounds,
    /// The objects that may win in it, as indices into the tile's; none if they were too many.
    pub contenders: &'a [u16],
    margins: &'a [f32],
}

impl Tile {
    /// Puts a tile together.
    ///
    /// # Errors
    /// If the parts do not fit one another. Whether the margins are true is not checked.
    pub fn new(parts: TileParts) -> Result<Self, MalformedTile> {
        let side = parts.bounds.side();
        if !(side > 0.0 && side.is_finite() && parts.spacing >= 0.0 && parts.reach >= 0.0) {
            return Err(MalformedTile("a length is not a positive number"));
        }
        let narrow =
            |count: usize| u16::try_from(count).map_err(|_| MalformedTile("it is too large"));
        let (mut nodes, mut contenders, mut margins) = (1, 0, 0);
        let mut links = Vec::with_capacity(parts.nodes.len());
        for (index, node) in parts.nodes.iter().enumerate() {
            let mut link = Link {
                child: 0,
                count: 0,
                contenders: narrow(contenders)?,
                margins: narrow(margins)?,
            };
            match *node {
                _ if index >= nodes => return Err(MalformedTile("a node has no parent")),
                Node::Branch => {
                    link.child = narrow(nodes)?;
                    nodes += 1 << parts.space.axes();
                }
                Node::Leaf { contenders: count } if usize::from(count) <= MAX_CONTENDERS => {
                    link.count = count.into();
                    contenders += usize::from(count);
                    margins += usize::from(count * count - count);
                }
                Node::Leaf { .. } => return Err(MalformedTile("a leaf has too many contenders")),
            }
            links.push(link);
        }
        if (nodes, contenders, margins)
            != (parts.nodes.len(), parts.contenders.len(), parts.margins.len())
        {
            return Err(MalformedTile("its lists do not match its tree"));
        }
        if parts.contenders.iter().any(|&index| usize::from(index) >= parts.objects.len()) {
            return Err(MalformedTile("a contender is not among its objects"));
        }
        if parts.objects.is_empty() && !parts.crowded {
            return Err(MalformedTile("it has no objects"));
        }
        Ok(Self { parts, links, side, scale: f64::from(1_u32 << MAX_DEPTH) / side })
    }

    /// What the tile is made of.
    #[inline]
    pub fn parts(&self) -> &TileParts {
        &self.parts
    }

    /// The box that the tile answers for.
    #[inline]
    pub fn bounds(&self) -> &Bounds {
        &self.parts.bounds
    }

    /// The objects that cores and leaves refer to.
    #[inline]
    pub fn objects(&self) -> &[Object] {
        &self.parts.objects
    }

    /// Every object that has a chance somewhere in the tile, unless they were too many to list.
    #[inline]
    pub fn candidates(&self) -> Option<&[Object]> {
        (!self.parts.crowded).then_some(&self.parts.objects)
    }

    /// The leaf that holds a position of the tile, or one that it misses by a rounding error.
    #[inline]
    pub fn leaf_at(&self, at: Point) -> Leaf<'_> {
        const UNIT: f64 = (1_u64 << MAX_DEPTH) as f64;
        let (at, min, axes) = (at.axes(), self.parts.bounds.min, self.parts.space.axes());
        let place: [u32; 3] =
            std::array::from_fn(|a| ((at[a] - min[a]) * self.scale).clamp(0.0, UNIT - 1.0) as u32);
        let (mut link, mut shift) = (self.links[0], MAX_DEPTH);
        while link.child != 0 && shift > 0 {
            shift -= 1;
            let [x, y, z] = place.map(|place| place >> shift & 1);
            link = self.links
                [usize::from(link.child) + ((x | y << 1 | z << 2) as usize & ((1 << axes) - 1))];
        }
        let (unit, size) = (self.side / UNIT, f64::from(1_u32 << shift));
        let low = place.map(|place| f64::from(place >> shift << shift));
        let bounds = Bounds {
            min: std::array::from_fn(|a| min[a] + low[a] * unit),
            max: std::array::from_fn(|a| {
                min[a] + if a < axes { (low[a] + size) * unit } else { 0.0 }
            }),
        };
        self.leaf(link, bounds)
    }

    /// All the leaves.
    pub fn leaves(&self) -> impl Iterator<Item = Leaf<'_>> {
        let mut pending = vec![(self.links[0], self.parts.bounds)];
        std::iter::from_fn(move || {
            loop {
                let (link, bounds) = pending.pop()?;
                if link.child == 0 {
                    return Some(self.leaf(link, bounds));
                }
                let children = 0..1 << self.parts.space.axes();
                pending.extend(children.map(|child| {
                    (self.links[usize::from(link.child) + child], bounds.child(child))
                }));
            }
        })
    }

    /// The cores of one of this tile's leaves: each contender, with its rivals and how much farther
    /// than its own centre each rival's must be.
    pub fn cores<'a>(
        &'a self,
        leaf: &Leaf<'a>,
    ) -> impl Iterator<Item = (&'a Object, impl Iterator<Item = (&'a Object, f64)>)> {
        let Leaf { contenders, margins, .. } = *leaf;
        let object = move |contender: usize| &self.objects()[usize::from(contenders[contender])];
        let count = contenders.len();
        (0..count).map(move |leader| {
            let rivals = (0..count).filter(move |&rival| rival != leader).map(object);
            let margins = margins[leader * (count - 1)..].iter();
            (object(leader), rivals.zip(margins.map(|&margin| f64::from(margin) * self.side)))
        })
    }

    #[inline]
    fn leaf(&self, link: Link, bounds: Bounds) -> Leaf<'_> {
        let count = usize::from(link.count);
        let contenders = &self.parts.contenders[link.contenders.into()..][..count];
        Leaf {
            bounds,
            contenders,
            margins: &self.parts.margins[link.margins.into()..][..count * count - count],
        }
    }

    /// The index of the object whose core holds a position; `None` in a band or outside the tile.
    pub fn winner_at(&self, at: Point) -> Option<usize> {
        let mut core = Core::empty();
        self.find_core(at, &mut core).then(|| core.winner())
    }

    /// Sets `core` to the one that holds a position. If there is none, clears it and returns false.
    #[inline]
    pub fn find_core(&self, at: Point, core: &mut Core) -> bool {
        let leaf = self.leaf_at(at);
        let count = leaf.contenders.len();
        let centre =
            |contender: usize| self.parts.objects[usize::from(leaf.contenders[contender])].centre();
        // The nearest centre is only the likeliest to pass, so it is tried first.
        let mut nearest = (0, f64::INFINITY);
        for contender in 0..count {
            let square = at.chord_squared(centre(contender));
            nearest =
                std::hint::select_unpredictable(square < nearest.1, (contender, square), nearest);
        }
        core.bounds = leaf.bounds;
        let mut leader = nearest.0;
        for _ in 0..count {
            (core.centre, core.winner) = (centre(leader), leaf.contenders[leader].into());
            core.margins = [f64::NEG_INFINITY; RIVALS];
            let margins = &leaf.margins[leader * (count - 1)..][..count - 1];
            for (rival, &margin) in margins.iter().enumerate().take(RIVALS) {
                [core.rivals[0][rival], core.rivals[1][rival], core.rivals[2][rival]] =
                    centre(rival + usize::from(rival >= leader)).axes();
                core.margins[rival] = f64::from(margin) * self.side;
            }
            if core.contains(at) {
                return true;
            }
            leader = if leader + 1 == count { 0 } else { leader + 1 };
        }
        core.clear();
        false
    }
}
