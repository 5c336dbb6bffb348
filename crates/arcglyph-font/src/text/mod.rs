//! Lays text out as positioned glyphs: shaping, mixed scripts and directions, and line breaks.
//!
//! ```
//! use arcglyph_font::text::{LayoutOptions, layout};
//! use arcglyph_font::{Font, Pixels, PixelsPerEm};
//!
//! let font = Font::from_owned(dejavu::serif::regular(), 0)?;
//! let options = LayoutOptions::new(PixelsPerEm(20.0)).with_width(Pixels(60.0));
//! let text = layout(&font, "fine type", &options)?;
//! assert_eq!(text.lines().len(), 2);
//! assert_eq!(font.glyph_name(text.glyphs()[0].id()), Some("fi"));
//! // The ligature stands for two bytes of the text.
//! assert_eq!(text.glyphs()[1].cluster(), 2);
//! # Ok::<(), arcglyph_font::Error>(())
//! ```

mod fallback;
mod font_funcs;
mod hinted;
mod options;
mod page;
mod prepare;
mod runs;
mod shaper;
mod wrap;

pub use options::{Direction, LayoutOptions};
pub use page::{Layout, Line};

use alloc::vec::Vec;

use crate::error::invalid_setting;
use crate::limits::{Limit, MAX_TEXT_SIZE};
use crate::{Error, Font};
use page::Page;
use prepare::Composed;
use runs::Paragraph;
use shaper::Shaper;

/// Shapes a text and sets it in lines, in time that grows with its length.
///
/// Any of Unicode's newlines ends a line, and one at the very end adds no line. A tab is set as a
/// space. Composed and decomposed accents give the same result. A character that the font lacks
/// becomes [`GlyphId::NOTDEF`](crate::GlyphId::NOTDEF), and is listed in
/// [`Layout::missing_characters`].
///
/// # Errors
///
/// If an option is invalid, or the text or the font's rules pass a [limit](crate::limits).
pub fn layout(font: &Font<'_>, text: &str, options: &LayoutOptions) -> Result<Layout, Error> {
    layout_with_fallback(core::slice::from_ref(font), text, options)
}

/// As [`layout`], with the fonts after the first standing in for what it lacks.
///
/// Each cluster, such as a letter with its marks or an emoji sequence, goes whole to the first font
/// that has all of it. Of those, one that joins an emoji sequence into one glyph comes first, and then
/// one that has colour if U+FE0F asks for it, or none if U+FE0E does. A glyph's
/// [`font_index`](crate::PlacedGlyph::font_index) says which font it is from. Lines are spaced by the
/// first font alone.
///
/// ```
/// use arcglyph_font::text::{LayoutOptions, layout_with_fallback};
/// use arcglyph_font::{Font, PixelsPerEm};
///
/// let fonts = [Font::from_owned(dejavu::serif::regular(), 0)?, Font::from_owned(dejavu::sans::regular(), 0)?];
/// let text = layout_with_fallback(&fonts, "a☃", &LayoutOptions::new(PixelsPerEm(20.0)))?;
/// assert!(text.glyphs().iter().map(|glyph| glyph.font_index()).eq([0, 1]));
/// # Ok::<(), arcglyph_font::Error>(())
/// ```
///
/// # Errors
///
/// As for [`layout`]; also if there is no font.
pub fn layout_with_fallback(
    fonts: &[Font<'_>],
    text: &str,
    options: &LayoutOptions,
) -> Result<Layout, Error> {
    if fonts.is_empty() {
        return Err(invalid_setting("number of fonts", 0, "at least one"));
    }
    if text.len() > MAX_TEXT_SIZE {
        return Err(Limit::TextSize.into());
    }
    let settings = options.parse()?;
    let shapers = fonts.iter().map(|font| Shaper::new(font, &settings));
    let mut shapers = shapers.collect::<Result<Vec<_>, _>>()?;
    let mut page = Page::new(fonts, &settings)?;
    let composed = Composed::new(text);
    for (start, text) in composed.paragraphs() {
        let paragraph = Paragraph::new(
            text,
            &settings,
            &fallback::choose(text, fonts, &mut shapers)?,
        );
        shapers
            .iter_mut()
            .for_each(|shaper| shaper.start_paragraph(text));
        for line in wrap::lines(&paragraph, settings.width, &mut shapers)? {
            page.start_line(paragraph.is_right_to_left);
            for run in paragraph.visual_runs(line.clone()) {
                page.add(
                    text,
                    &run,
                    shapers[usize::from(run.font)].shape(text, &line, &run)?,
                    |cluster| composed.original_offset(start + cluster),
                )?;
            }
        }
    }
    Ok(page.finish())
}
