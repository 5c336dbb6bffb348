//! Finds what changed between two fonts, or between a font and a store of its snapshots.
//!
//! This is the library behind `arcglyph diff` and `arcglyph snapshot`. A test that holds a font to
//! its store:
//!
//! ```no_run
//! use arcglyph_diff::{Options, Store, arcglyph::Font};
//!
//! let font = Font::from_owned(std::fs::read("MyFont.ttf")?, 0)?;
//! let comparison = Store::at("snapshots").check(&font, &Options::new())?;
//! assert!(comparison.passes(), "{comparison}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | compare two fonts | [`diff`] |
//! | compare two families, style by style | [`diff_families`] |
//! | record, check and accept snapshots | [`Store`] |
//! | choose sizes, locations, glyphs and text, or follow the progress | [`Options`] |
//! | read the result, or write it as a table, JSON, a page, Markdown or JUnit XML | [`Comparison`] |
//!
//! The work runs on rayon's current thread pool. Messages name the program's flags, which
//! [`Options`] lists beside its methods.

// Each side of a comparison is a `Version`: an inventory of glyphs and shaped lines, and a way to
// draw them. The inventories are paired (`matching`), the pairs whose outlines differ are drawn and
// measured (`comparison`), and the result is written out (`report`). An inventory also holds the
// font's `facts` and `layout`, which are compared by what they mean.
mod anatomy;
mod colors;
mod comparison;
mod edits;
mod error;
mod event;
mod facts;
mod family;
mod font_change;
mod font_version;
#[doc(hidden)]
pub mod internal;
mod item;
mod layout;
mod matching;
mod options;
mod paths;
mod report;
mod roster;
mod settings;
mod space;
mod store;
mod value;
mod version;

use std::sync::Arc;

pub use arcglyph;
pub use comparison::Comparison;
#[doc(hidden)]
pub use edits::Edits;
pub use error::Error;
pub use event::Event;
pub use family::{Family, FamilyComparison, diff_families};
pub use font_change::{FontChange, FontChangeKind};
pub use font_version::Input;
pub use item::{Glyph, Item, Line};
pub use options::{GlyphSelection, Location, Options, Shaping};
pub use store::{Recorded, Store};

use self::font_version::FontVersion;
use self::version::Version;

/// Compares two fonts.
///
/// ```
/// use arcglyph_diff::{GlyphSelection, Options, arcglyph::Font};
///
/// let regular = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let bold = Font::from_slice(dejavu::sans::bold(), 0)?;
/// let options = Options::new().with_glyphs(GlyphSelection::all().with_text("ab"));
///
/// let comparison = arcglyph_diff::diff(&regular, &bold, &options)?;
/// assert_eq!(comparison.summary(), "2 glyphs changed");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// An option is invalid, names what the fonts lack, or leaves nothing to compare. A broken glyph is
/// no error here: it is among the comparison's [`errors`](Comparison::errors).
pub fn diff<'a>(
    old: impl Into<Input<'a>>,
    new: impl Into<Input<'a>>,
    options: &Options,
) -> Result<Comparison<'a>, Error> {
    let (settings, listener) = (options.fresh_settings()?, &options.listener);
    let old = FontVersion::read(old.into(), &settings, listener)?;
    let new = FontVersion::read(new.into(), &settings, listener)?;
    let (before, after) = (old.inventory(), new.inventory());
    let mut pairs = matching::pair_by_meaning(&old, &new);
    matching::select(
        &mut pairs,
        &before.entries,
        &after.entries,
        &settings.pick,
        listener,
    )?;
    matching::require_some(&pairs)?;
    let mut comparison = Comparison::new(Arc::new(old), Arc::new(new), settings, &pairs, listener);
    if options.glyphs.is_all() {
        comparison.compare_whole_font(&pairs);
    }
    Ok(comparison)
}
