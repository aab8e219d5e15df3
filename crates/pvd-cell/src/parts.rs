use pvd_model::{Bounds, Object, Space};

/// The most contenders that a leaf gives cores to. A leaf with more is all band.
#[doc(hidden)]
pub const MAX_CONTENDERS: usize = 5;

/// The most times that a tile is halved on the way to a leaf.
#[doc(hidden)]
pub const MAX_DEPTH: u32 = 24;

/// A box of a tile's tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Node {
    /// It is cut into one [child](Bounds::child) for each corner.
    Branch,
    /// It is not cut further.
    Leaf {
        /// How many objects have a core in it; 0 if it is all band.
        contenders: u8,
    },
}

/// What a [`Tile`](crate::Tile) is made of, as builders and decoders supply it.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct TileParts {
    /// The space of the objects.
    pub space: Space,
    /// The cube that the tile answers for. Its side is a power of two.
    pub bounds: Bounds,
    /// Every object that has a chance in the tile or, if it is crowded, only those with a core.
    pub objects: Vec<Object>,
    /// Whether too many objects have a chance to list them, so that a band must ask the index.
    pub crowded: bool,
    /// An object that comes no nearer to the box than this has no effect on the tile.
    pub reach: f64,
    /// The typical distance between centres around the tile.
    pub spacing: f64,
    /// The tree, level by level from its root.
    pub nodes: Vec<Node>,
    /// The contenders of each leaf in turn, as indices into `objects`.
    pub contenders: Vec<u16>,
    /// For each of those, its margin against each other contender of its leaf, in units of the
    /// tile's side.
    pub margins: Vec<f32>,
}

/// The parts given do not make a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("malformed tile: {0}")]
#[doc(hidden)]
pub struct MalformedTile(pub(crate) &'static str);
