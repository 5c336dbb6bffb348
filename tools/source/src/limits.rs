//! The limits on a source. Each glyph is also held to a font's [limits](arcglyph::limits), and a
//! `.ufoz` to its unpacked size.

/// The most bytes that are read for one source, in all its files.
pub const MAX_SOURCE_SIZE: u64 = 512 << 20;

/// The deepest that lists, dictionaries, XML elements or feature files may nest.
pub const MAX_NESTING: usize = 64;

/// The most values in one Glyphs file. An XML file may have a quarter as many nodes.
pub const MAX_VALUES: u32 = 40_000_000;

/// The most axes.
pub const MAX_AXES: usize = 64;

/// The most masters, sparse ones and the locations of brace layers included.
pub const MAX_MASTERS: usize = 512;

/// The most glyphs, which is as many as OpenType can number.
pub const MAX_GLYPHS: usize = 65_535;

/// The most feature files that a source may include.
pub const MAX_INCLUDES: usize = 4096;

/// The most seconds that the compiler is waited for.
pub const MAX_COMPILE_SECONDS: u64 = 120;
