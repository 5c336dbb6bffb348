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
//! | record, check and accept snapshots | [`Store`] |
//! | choose sizes, locations, glyphs and text, or follow the progress | [`Options`] |
//! | read the result, or write it as a table, JSON or a page | [`Comparison`] |
//!
//! The work runs on rayon's current thread pool. Messages name the program's flags, which
//! [`Options`] lists beside its methods.

// Each side of a comparison is a `Version`: an inventory of glyphs and shaped lines, and a way to
// draw them. The inventories are paired (`matching`), the pairs whose outlines differ are drawn and
// measured (`comparison`), and the result is written out (`report`).
mod comparison;
mod edits;
mod error;
mod event;
mod font_version;
mod item;
mod matching;
mod options;
mod report;
mod settings;
mod store;
mod version;

use std::sync::Arc;

pub use arcglyph;
pub use comparison::Comparison;
#[doc(hidden)]
pub use edits::Edits;
pub use error::Error;
pub use event::Event;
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
    let mut pairs = matching::pair(&before.entries, &after.entries);
    matching::select(
        &mut pairs,
        &before.entries,
        &after.entries,
        &settings.pick,
        listener,
    )?;
    matching::require_some(&pairs)?;
    Ok(Comparison::new(
        Arc::new(old),
        Arc::new(new),
        settings,
        &pairs,
        listener,
    ))
}
