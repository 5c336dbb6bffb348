use core::fmt;

/// How a font stores its outlines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OutlineFormat {
    /// Quadratic curves in a `glyf` table.
    TrueType,
    /// Cubic curves in a `CFF ` table.
    Cff,
    /// Cubic curves in a CID-keyed `CFF ` table, as in most CJK fonts.
    CidCff,
    /// Cubic curves, which may vary, in a `CFF2` table.
    Cff2,
    /// Curves of either kind from an [`OutlineSource`](crate::OutlineSource), such as a UFO.
    Source,
    /// Cubic curves in a PostScript Type 1 program.
    Type1,
    /// There are no outlines: every glyph is a picture, or blank.
    None,
}

impl fmt::Display for OutlineFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TrueType => "TrueType",
            Self::Cff => "CFF",
            Self::CidCff => "CID-keyed CFF",
            Self::Cff2 => "CFF2",
            Self::Source => "Source",
            Self::Type1 => "Type 1",
            Self::None => "None",
        })
    }
}
