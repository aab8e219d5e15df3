//! How much a file may ask of a reader. Each limit is far above real use.

/// The longest row of a table, or piece of text or tag in GPX, in bytes.
pub(crate) const MAX_ROW_BYTES: usize = 16 << 20;

/// The longest GeoJSON feature, in bytes.
pub(crate) const MAX_FEATURE_BYTES: usize = 64 << 20;

/// The deepest nesting of JSON values or XML elements.
pub(crate) const MAX_DEPTH: usize = 100;

/// The most rows that may stand above a header.
pub(crate) const MAX_TITLE_ROWS: usize = 100;

/// Gzip may unpack to this many bytes, and [`MAX_UNPACKED_RATIO`] more for each of its own.
pub(crate) const UNPACKED_ALLOWANCE: u64 = 64 << 20;

/// The bytes that one byte of gzip may unpack to, beyond [`UNPACKED_ALLOWANCE`].
pub(crate) const MAX_UNPACKED_RATIO: u64 = 200;
