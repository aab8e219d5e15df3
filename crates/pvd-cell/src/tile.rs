use pvd_model::{Bounds, Object, Point};

use crate::core::RIVALS;
use crate::{Core, MAX_CONTENDERS, MalformedTile, Node, TileParts};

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
        Ok(Self { parts, links, side })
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

    /// The leaf that holds a position of the tile.
    #[inline]
    pub fn leaf_at(&self, at: Point) -> Leaf<'_> {
        let (mut link, mut bounds) = (self.links[0], self.parts.bounds);
        let used = (1 << self.parts.space.axes()) - 1;
        while link.child != 0 {
            let child = bounds.child_at(at) & used;
            (link, bounds) = (self.links[usize::from(link.child) + child], bounds.child(child));
        }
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

    /// The core that holds a position, or `None` if it is in a band or outside the tile.
    #[inline]
    pub fn core_at(&self, at: Point) -> Option<Core> {
        let leaf = self.leaf_at(at);
        let mut nearest = (0, f64::INFINITY);
        for (contender, &index) in leaf.contenders.iter().enumerate() {
            let square = at.chord_squared(self.parts.objects[usize::from(index)].centre());
            nearest =
                std::hint::select_unpredictable(square < nearest.1, (contender, square), nearest);
        }
        // The nearest centre is only the likeliest to pass, so it is tried first.
        let count = leaf.contenders.len();
        (nearest.0..count)
            .chain(0..nearest.0)
            .map(|contender| self.core(&leaf, contender))
            .find(|core| core.contains(at))
    }

    #[inline]
    fn core(&self, leaf: &Leaf<'_>, contender: usize) -> Core {
        let centre =
            |contender: usize| self.parts.objects[usize::from(leaf.contenders[contender])].centre();
        let mut core = Core {
            bounds: leaf.bounds,
            centre: centre(contender),
            winner: leaf.contenders[contender].into(),
            ..Core::empty()
        };
        let rivals = leaf.contenders.len() - 1;
        for (rival, &margin) in
            leaf.margins[contender * rivals..][..rivals].iter().enumerate().take(RIVALS)
        {
            let other = centre(rival + usize::from(rival >= contender)).axes();
            for (axis, value) in other.into_iter().enumerate() {
                core.rivals[axis][rival] = value;
            }
            core.margins[rival] = f64::from(margin) * self.side;
        }
        core
    }
}
