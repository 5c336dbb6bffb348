//! The fonts themselves. Most draw one rectangle, the stem, in some roundabout way.

mod characters;
mod color;
mod files;
mod layout;
mod older;
mod postscript;
mod releases;
mod truetype;
mod variable;

use crate::sfnt::Sfnt;
use crate::tables::glyf::{Glyph, rectangle};

/// Each font's file name and bytes.
pub fn all() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("plain.ttf", plain().build()),
        ("truetype.ttf", truetype::unusual().build()),
        ("broken.ttf", truetype::broken().build()),
        ("broken-hinting.ttf", truetype::broken_hinting().build()),
        ("charstrings.otf", postscript::charstrings().build()),
        ("slanted.otf", postscript::slanted().build()),
        ("cid.otf", postscript::cid_keyed().build()),
        ("variable.ttf", variable::truetype().build()),
        ("variable.otf", variable::cff2().build()),
        ("varc.ttf", variable::variable_composite().build()),
        ("both-outlines.otf", postscript::with_truetype_too().build()),
        ("avar2.ttf", variable::avar_2().build()),
        ("variable-bolder.ttf", variable::bold_by(240).build()),
        ("release-1.ttf", releases::first().build()),
        ("release-1-reordered.ttf", releases::reordered().build()),
        (
            "release-1-nameless.ttf",
            releases::reordered().without(b"post").build(),
        ),
        ("release-1-kerned.ttf", releases::kerned().build()),
        ("release-2.ttf", releases::second().build()),
        ("layout-1.ttf", layout::first().build()),
        ("layout-1-repacked.ttf", layout::repacked().build()),
        ("layout-2.ttf", layout::second().build()),
        (
            "layout-2-nameless.ttf",
            layout::second().without(b"post").build(),
        ),
        ("variable-bump.ttf", variable::with_a_bump().build()),
        ("thin-by-default.ttf", variable::thin_by_default().build()),
        ("variable-bold.ttf", variable::bold_by(200).build()),
        ("symbol.ttf", characters::symbol().build()),
        ("mac-roman.ttf", characters::mac_roman().build()),
        ("mac-turkish.ttf", characters::mac_turkish().build()),
        ("selectors.ttf", characters::selectors().build()),
        ("every-code.ttf", characters::every_code().build()),
        ("runaway.ttf", characters::runaway_substitution().build()),
        ("collection.ttc", files::collection()),
        ("plain.woff", crate::container::woff(&plain())),
        ("plain.woff2", crate::container::woff2(&plain())),
        (
            "highly-packed.woff2",
            crate::container::highly_packed_woff2(plain()),
        ),
        ("65535-glyphs.woff", files::most_glyphs()),
        ("oversize.woff", files::oversize_woff()),
        ("unsorted.ttf", files::unsorted_directory()),
        ("plain.pfb", older::pfb()),
        ("plain.pfa", older::pfa()),
        ("plain.t1", older::t1()),
        ("plain.cff", older::bare_cff()),
        ("plain.dfont", older::dfont()),
        ("shift-jis.ttf", older::shift_jis().build()),
        ("arabic-symbol.ttf", older::arabic_symbol().build()),
        ("needs-hinting.ttf", older::needs_hinting().build()),
        ("careless-hinting.ttf", older::careless_hinting().build()),
        ("unsorted-kerning.ttf", older::unsorted_kerning().build()),
        ("color-paints.ttf", color::paints().build()),
        ("color-1.ttf", color::release(1).build()),
        ("color-1-recolored.ttf", color::recolored().build()),
        ("color-2.ttf", color::release(2).build()),
        ("color-emoji.ttf", color::emoji().build()),
        ("color-svg.ttf", color::svg().build()),
        ("color-strikes.ttf", color::strikes().build()),
        ("color-cbdt.ttf", color::cbdt().build()),
        ("apple-bitmaps.ttf", color::apple_bitmaps().build()),
        ("color-layers.ttf", files::color_layers().build()),
        ("color-bitmaps.ttf", files::color_bitmaps().build()),
        (
            "bitmaps-only.ttf",
            files::color_bitmaps()
                .without(b"glyf")
                .without(b"loca")
                .build(),
        ),
    ]
}

fn stem() -> Glyph {
    Glyph::simple(&[rectangle(100, 0, 200, 500)])
}

fn dot() -> Glyph {
    Glyph::simple(&[rectangle(100, 600, 200, 700)])
}

/// `A` is the stem and `B` the dot.
fn plain() -> Sfnt {
    Sfnt::truetype(&[("A", stem()), ("B", dot()), ("space", Glyph::empty())])
}
