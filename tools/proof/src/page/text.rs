//! The proof's sections of set text.

use std::fmt::Write;

use anyhow::Result;
use arcglyph::text::{Direction, layout};
use arcglyph::{Font, Pixels, PixelsPerEm, RenderOptions};

use super::Proof;
use crate::{CoverageImage, data_address, sample};
use arcglyph::internal::Escaped;
use arcglyph::internal::wording::counted;

/// In CSS pixels, as in the style sheet.
const PAGE_WIDTH: f64 = 960.0;
const COLUMN_WIDTH: f64 = 460.0;
const WATERFALL: [f32; 14] = [
    96.0, 72.0, 48.0, 36.0, 28.0, 24.0, 20.0, 18.0, 16.0, 14.0, 12.0, 11.0, 10.0, 9.0,
];
/// The least distance between lines, in ems.
const LEADING: f64 = 1.35;
const MOST_SCRIPTS: usize = 5;
const MOST_INSTANCES: usize = 200;

/// Whether text that is too long for its width goes on in further lines.
#[derive(Clone, Copy, PartialEq)]
enum Overflow {
    Wrap,
    Cut,
}

/// The value of HTML's `dir` for a text.
fn html_direction(text: &str) -> &'static str {
    match sample::direction(text) {
        Direction::RightToLeft => "rtl",
        _ => "ltr",
    }
}

impl Proof<'_> {
    /// An image of text, drawn once for ordinary screens and once for dense ones.
    fn image(
        &self,
        font: &Font,
        text: &str,
        size: f32,
        width: f64,
        overflow: Overflow,
    ) -> Result<String> {
        let address = |density: f32| -> Result<String> {
            let size = PixelsPerEm(size * density);
            let options = self
                .shaping
                .clone()
                .with_size(size)
                .with_width(Pixels(width * f64::from(density)));
            let own_leading = font
                .metrics()
                .line_height()
                .to_pixels(size, font.units_per_em())
                .0;
            let more_leading = Pixels((LEADING * f64::from(size.0) - own_leading).max(0.0));
            let set = layout(font, text, &options.with_line_space(more_leading))?;
            let lines = if overflow == Overflow::Cut {
                &set.lines()[..1]
            } else {
                set.lines()
            };
            let image = CoverageImage::of_text(font, &set, lines, &RenderOptions::new(size))?.image;
            Ok(data_address(&image.into_small_png()?))
        };
        Ok(format!(
            r#"<img src="{}" srcset="{} 2x" alt="{}">"#,
            address(1.0)?,
            address(2.0)?,
            Escaped(text)
        ))
    }

    pub(super) fn waterfall(&self) -> Result<String> {
        let mut html = String::new();
        // Smaller lines have room for more than the sample, and a reader needs more to judge them.
        let longer = sample::paragraphs(self.font)
            .into_iter()
            .next()
            .filter(|_| !self.has_own_words);
        for size in WATERFALL.into_iter().filter(|_| !self.words.is_empty()) {
            let text = longer
                .as_ref()
                .filter(|_| size <= 48.0)
                .map_or(&self.words, |(_, text)| text);
            let direction = html_direction(text);
            let image = self.image(self.font, text, size, PAGE_WIDTH - 40.0, Overflow::Cut)?;
            writeln!(
                html,
                r#"<div class="line" dir="{direction}"><span class="size">{size}</span>{image}</div>"#
            )?;
        }
        Ok(html)
    }

    pub(super) fn paragraphs(&self) -> Result<String> {
        let mut html = String::new();
        for (name, text) in sample::paragraphs(self.font).iter().take(MOST_SCRIPTS) {
            let direction = html_direction(text);
            writeln!(html, r#"<div class="columns" dir="{direction}">"#)?;
            for (size, width) in [
                (24.0, PAGE_WIDTH),
                (16.0, COLUMN_WIDTH),
                (12.0, COLUMN_WIDTH),
            ] {
                let image = self.image(self.font, text, size, width, Overflow::Wrap)?;
                writeln!(
                    html,
                    "<figure><figcaption>{name}, {size}</figcaption>{image}</figure>"
                )?;
            }
            html.push_str("</div>\n");
        }
        Ok(html)
    }

    pub(super) fn spacing(&self) -> Result<String> {
        let mut html = String::new();
        for text in sample::spacing_strings(self.font) {
            let image = self.image(self.font, &text, 26.0, PAGE_WIDTH, Overflow::Wrap)?;
            writeln!(
                html,
                r#"<div dir="{}">{image}</div>"#,
                html_direction(&text)
            )?;
        }
        Ok(html)
    }

    pub(super) fn instances(&self) -> Result<String> {
        let (instances, mut html) = (self.font.instances(), String::new());
        for instance in instances.iter().take(MOST_INSTANCES) {
            // Two instances may share a name, so each is found by its values.
            let tags = self.font.axes().iter().map(|axis| axis.tag());
            let font = self.font.at_location(
                &tags
                    .zip(instance.values().iter().copied())
                    .collect::<Vec<_>>(),
            )?;
            let image = self.image(&font, &self.words, 44.0, PAGE_WIDTH - 160.0, Overflow::Cut)?;
            writeln!(
                html,
                r#"<div class="line"><span class="size">{}</span>{image}</div>"#,
                Escaped(instance.name())
            )?;
        }
        if instances.len() > MOST_INSTANCES {
            let rest = counted(instances.len() - MOST_INSTANCES, "more instance");
            writeln!(
                html,
                "<p>This leaves out {rest}. Proof any one with --instance.</p>"
            )?;
        }
        Ok(html)
    }
}
