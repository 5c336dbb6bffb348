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
//! # Ok::<(), arcglyph_font::Error>(())
//! ```

mod font_funcs;
mod options;
mod page;
mod prepare;
mod runs;
mod shaper;
mod wrap;

pub use options::{Direction, LayoutOptions};
pub use page::{Layout, Line};

use crate::limits::{Limit, MAX_TEXT_SIZE};
use crate::{Error, Font};
use page::Page;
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
    if text.len() > MAX_TEXT_SIZE {
        return Err(Limit::TextSize.into());
    }
    let settings = options.parse()?;
    let mut shaper = Shaper::new(font, &settings)?;
    let mut page = Page::new(font, &settings)?;
    let text = prepare::compose(text);
    for text in prepare::paragraphs(&text) {
        let paragraph = Paragraph::new(text, &settings);
        shaper.start_paragraph(text);
        for line in wrap::lines(&paragraph, settings.width, &mut shaper)? {
            page.start_line(paragraph.is_right_to_left);
            for run in paragraph.visual_runs(line.clone()) {
                page.add(text, &run, shaper.shape(text, &line, &run)?)?;
            }
        }
    }
    Ok(page.finish())
}
