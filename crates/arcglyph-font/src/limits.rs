//! Every limit on input, by name.
//!
//! Each lies well above real use. Past one, the work stops with [`Error::Limit`](crate::Error),
//! which names it; below them, time and memory grow with the work.

use core::fmt;

/// The most bytes in a font file.
pub const MAX_FILE_SIZE: usize = 1 << 30;

/// The most bytes that a WOFF or WOFF2 file may unpack to.
pub const MAX_UNPACKED_SIZE: usize = 128 << 20;

/// The most times its own size that a WOFF2 file may unpack to.
pub const MAX_COMPRESSION_RATIO: u32 = 100;

/// The most variation axes in a font.
pub const MAX_AXES: usize = 4096;

/// The deepest that components may nest within a glyph.
pub const MAX_COMPONENT_DEPTH: usize = read_fonts::limits::MAX_RECURSION_DEPTH;

/// The most components in a glyph, nested ones included.
pub const MAX_COMPONENTS: usize = read_fonts::limits::MAX_COMPOSITE_EDGES;

/// The most operators and operands that a CFF glyph may run, subroutines included.
pub const MAX_CHARSTRING_STEPS: usize = 1_000_000;

/// The deepest that a CFF glyph's subroutine calls may nest.
pub const MAX_SUBROUTINE_DEPTH: usize = read_fonts::ps::charstring::NESTING_DEPTH_LIMIT as usize;

/// The most lines and curves in a glyph. A TrueType glyph counts its points instead.
pub const MAX_SEGMENTS: usize = read_fonts::limits::MAX_OUTLINE_POINTS;

/// The most chords that one outline may be divided into.
pub const MAX_CHORDS: usize = 1 << 22;

/// The most pieces that reconstruction may cut one outline's curves into.
pub const MAX_RECONSTRUCTION_PIECES: usize = 1 << 19;

/// The most times that a glyph's edges may cross each other.
pub const MAX_CROSSINGS: usize = 1 << 20;

/// The most comparisons between groups of edges that finding an outline's overlaps may take.
pub const MAX_OVERLAP_TESTS: u64 = 1 << 28;

/// The largest font size, in pixels per em.
pub const MAX_FONT_SIZE: f32 = 32768.0;

/// The most pixels in an image.
pub const MAX_IMAGE_AREA: u64 = 1 << 29;

/// The most pixels in a multi-channel distance field, which takes fifty bytes for each while it is made.
pub const MAX_MULTI_FIELD_AREA: u64 = 1 << 23;

/// The most pixels along either side of a PNG. libpng, which most programs read PNG with, opens no
/// wider or taller one.
pub const MAX_PNG_SIDE: u32 = 1_000_000;

/// The most bytes of UTF-8 in a text that is laid out at once.
pub const MAX_TEXT_SIZE: usize = 8 << 20;

/// The most glyphs that a text may be shaped into. The shaper also stops a font whose rules run
/// away within one line.
pub const MAX_SHAPED_GLYPHS: usize = 1 << 23;

/// The deepest that a colour glyph's layers, or an SVG glyph's elements, may nest. A cycle passes this.
pub const MAX_PAINT_DEPTH: usize = read_fonts::limits::MAX_RECURSION_DEPTH;

/// The most fills and groups in a colour glyph. A `COLR` glyph's transforms count too.
pub const MAX_LAYERS: usize = 16384;

/// The most points in all the outlines of a colour glyph.
pub const MAX_COLOR_POINTS: usize = 1 << 20;

/// The most stops in all the gradients of a colour glyph.
pub const MAX_COLOR_STOPS: usize = 1 << 16;

/// The most pixels in all the bitmaps of a glyph, once decoded.
pub const MAX_PICTURE_AREA: u64 = 1 << 24;

/// The most bytes in an SVG document, unpacked.
pub const MAX_SVG_SIZE: usize = 64 << 20;

/// The most bytes of a document that one SVG glyph may use, counting each use of a shared part.
pub const MAX_SVG_GLYPH_SIZE: usize = 8 << 20;

/// The most pixels that drawing one colour glyph may paint, over all its layers. A pixel of a
/// gradient, a blend or a bitmap counts as several.
pub const MAX_PAINTED_AREA: u64 = 1 << 34;

/// The limit that was passed. Its `Display` names the limit and gives its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`MAX_FILE_SIZE`]
    FileSize,
    /// [`MAX_UNPACKED_SIZE`]
    UnpackedSize,
    /// [`MAX_AXES`]
    Axes,
    /// [`MAX_COMPONENT_DEPTH`]
    ComponentDepth,
    /// [`MAX_COMPONENTS`]
    Components,
    /// [`MAX_CHARSTRING_STEPS`] or [`MAX_SUBROUTINE_DEPTH`]
    Charstring,
    /// [`MAX_SEGMENTS`]
    Segments,
    /// [`MAX_CHORDS`]
    Chords,
    /// [`MAX_RECONSTRUCTION_PIECES`]
    ReconstructionPieces,
    /// [`MAX_CROSSINGS`]
    Crossings,
    /// [`MAX_OVERLAP_TESTS`]
    OverlapTests,
    /// [`MAX_FONT_SIZE`]
    FontSize,
    /// [`MAX_IMAGE_AREA`]
    ImageArea,
    /// [`MAX_TEXT_SIZE`]
    TextSize,
    /// [`MAX_SHAPED_GLYPHS`]
    Shaping,
    /// [`MAX_COMPRESSION_RATIO`]
    CompressionRatio,
    /// [`MAX_PNG_SIDE`]
    PngSide,
    /// [`MAX_LAYERS`] or [`MAX_PAINT_DEPTH`]
    Layers,
    /// [`MAX_COLOR_POINTS`] or [`MAX_COLOR_STOPS`]
    ColorDetail,
    /// [`MAX_PICTURE_AREA`]
    PictureArea,
    /// [`MAX_SVG_SIZE`] or [`MAX_SVG_GLYPH_SIZE`]
    SvgSize,
    /// [`MAX_PAINTED_AREA`]
    PaintedArea,
    /// [`MAX_MULTI_FIELD_AREA`]
    MultiFieldArea,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mebibytes = |bytes: usize| format!("{} MiB", bytes >> 20);
        let (name, value) = match self {
            Self::FileSize => ("file size", mebibytes(MAX_FILE_SIZE)),
            Self::UnpackedSize => ("unpacked size", mebibytes(MAX_UNPACKED_SIZE)),
            Self::CompressionRatio => {
                ("WOFF2 compression", format!("{MAX_COMPRESSION_RATIO} to 1"))
            }
            Self::PngSide => ("PNG size", format!("{MAX_PNG_SIDE} pixels a side")),
            Self::Layers => (
                "layer",
                format!("{MAX_LAYERS} per glyph, {MAX_PAINT_DEPTH} levels and no cycle"),
            ),
            Self::ColorDetail => (
                "colour glyph",
                format!("{MAX_COLOR_POINTS} points and {MAX_COLOR_STOPS} gradient stops"),
            ),
            Self::PictureArea => ("bitmap", format!("{MAX_PICTURE_AREA} pixels per glyph")),
            Self::SvgSize => (
                "SVG size",
                format!(
                    "{} per document and {} per glyph",
                    mebibytes(MAX_SVG_SIZE),
                    mebibytes(MAX_SVG_GLYPH_SIZE)
                ),
            ),
            Self::PaintedArea => (
                "painted area",
                format!("{MAX_PAINTED_AREA} pixels over all layers"),
            ),
            Self::Axes => ("axis", format!("{MAX_AXES} per font")),
            Self::ComponentDepth => ("component depth", format!("{MAX_COMPONENT_DEPTH} levels")),
            Self::Components => ("component", format!("{MAX_COMPONENTS} per glyph")),
            Self::Charstring => (
                "charstring",
                format!("{MAX_CHARSTRING_STEPS} steps and {MAX_SUBROUTINE_DEPTH} nested calls"),
            ),
            Self::Segments => ("segment", format!("{MAX_SEGMENTS} per glyph")),
            Self::Chords => ("chord", format!("{MAX_CHORDS} per outline")),
            Self::ReconstructionPieces => (
                "reconstruction",
                format!("{MAX_RECONSTRUCTION_PIECES} pieces per outline"),
            ),
            Self::Crossings => ("crossing", format!("{MAX_CROSSINGS} per glyph")),
            Self::OverlapTests => ("overlap test", format!("{MAX_OVERLAP_TESTS} per outline")),
            Self::FontSize => ("font size", format!("{MAX_FONT_SIZE} pixels per em")),
            Self::ImageArea => ("image area", format!("{MAX_IMAGE_AREA} pixels")),
            Self::MultiFieldArea => (
                "multi-channel field",
                format!("{MAX_MULTI_FIELD_AREA} pixels"),
            ),
            Self::TextSize => ("text size", mebibytes(MAX_TEXT_SIZE)),
            Self::Shaping => (
                "shaping",
                format!("{MAX_SHAPED_GLYPHS} glyphs, and bounded work per character"),
            ),
        };
        write!(f, "the {name} limit of {value}")
    }
}
