//! The proof: a page with no script, whose every picture is inside it.

mod glyphs;
mod text;

use std::collections::BTreeSet;
use std::fmt::Write;

use anyhow::Result;
use arcglyph::inspect::InspectOptions;
use arcglyph::{Font, GlyphId};

use arcglyph::internal::Escaped;
use arcglyph::internal::wording::{Decimal, counted};
use arcglyph::text::LayoutOptions;

use crate::{Broken, Catalog, full_name, sample};

/// A font with more glyphs than this is shown by a sample of them, unless glyphs are chosen.
const MOST_GLYPHS: usize = 4096;
const SAMPLE_SIZE: usize = 1024;

/// A proof of one font.
#[derive(Debug)]
pub struct Proof<'a> {
    font: &'a Font<'a>,
    catalog: Catalog<'a>,
    glyphs: Vec<GlyphId>,
    /// One glyph in this many is shown.
    stride: usize,
    words: String,
    /// Whether the user gave the words.
    has_own_words: bool,
    shaping: LayoutOptions,
    criteria: InspectOptions,
}

impl<'a> Proof<'a> {
    /// A proof of the `chosen` glyphs or else of all, with these sample `words` or else some that the
    /// font covers. The size in `shaping` is not used.
    pub fn new(
        font: &'a Font<'a>,
        chosen: Option<Vec<GlyphId>>,
        words: Option<String>,
        shaping: LayoutOptions,
        criteria: InspectOptions,
    ) -> Self {
        let count = usize::from(font.glyph_count());
        let stride = if chosen.is_none() && count > MOST_GLYPHS {
            count.div_ceil(SAMPLE_SIZE)
        } else {
            1
        };
        let has_own_words = words.is_some();
        let words = words.unwrap_or_else(|| sample::word(font));
        let glyphs = chosen.unwrap_or_else(|| {
            let in_words = words
                .chars()
                .filter_map(|character| font.glyph_for(character));
            let exported = font.glyph_ids().filter(|&glyph| font.is_exported(glyph));
            let glyphs: BTreeSet<_> = exported.step_by(stride).chain(in_words).collect();
            glyphs.into_iter().collect()
        });
        Self {
            font,
            catalog: Catalog::new(font),
            glyphs,
            stride,
            words,
            has_own_words,
            shaping,
            criteria,
        }
    }

    /// What a large font's proof leaves out, and how to choose.
    pub fn omission(&self) -> Option<String> {
        (self.stride > 1).then(|| {
            format!(
                "The proof shows the sample's glyphs and one in {} of the rest, and leaves out {} of {}. Choose glyphs with --text, --glyphs or --gids.",
                self.stride,
                usize::from(self.font.glyph_count()) - self.glyphs.len(),
                self.font.glyph_count(),
            )
        })
    }

    /// The page, and the glyphs of its grid that could not be drawn or measured.
    pub fn to_html(&self) -> Result<(String, Broken)> {
        let mut broken = Broken::new();
        let (grid, drawn) = self.grid(&mut broken)?;
        let sections = [
            ("waterfall", "Waterfall", self.waterfall()?),
            ("paragraphs", "Paragraphs", self.paragraphs()?),
            ("spacing", "Spacing", self.spacing()?),
            ("instances", "Instances", self.instances()?),
            (
                "curves",
                "Slight curves",
                self.slight_curves(&drawn, &mut broken)?,
            ),
            ("glyphs", "Glyphs", grid),
        ];
        let (mut links, mut body) = (String::new(), String::new());
        for (id, title, content) in sections.iter().filter(|(.., content)| !content.is_empty()) {
            write!(links, r##"<a href="#{id}">{title}</a>"##)?;
            writeln!(
                body,
                "<section id=\"{id}\">\n<h2>{title}</h2>\n{content}</section>"
            )?;
        }
        let html = format!(
            include_str!("page.html"),
            name = Escaped(&full_name(self.font)),
            style = include_str!("page.css"),
            facts = Escaped(&self.facts().join(" · ")),
            links = links,
            body = body,
            version = env!("CARGO_PKG_VERSION"),
        );
        Ok((html, broken))
    }

    fn facts(&self) -> Vec<String> {
        let font = self.font;
        // What follows a semicolon is the build tool's business.
        let version = font
            .version()
            .split(';')
            .next()
            .unwrap_or_default()
            .trim()
            .to_owned();
        let is_bare = version.starts_with(|c: char| c.is_ascii_digit());
        let version = if is_bare {
            format!("Version {version}")
        } else {
            version
        };
        let axes = font.axes().iter().map(|axis| {
            let [least, most] =
                [axis.range().start(), axis.range().end()].map(|&end| Decimal(end.into()));
            format!("{} {least} to {most}", axis.name())
        });
        let facts = [
            version,
            counted(font.glyph_count().into(), "glyph"),
            format!("{} units per em", font.units_per_em()),
        ];
        facts
            .into_iter()
            .filter(|fact| !fact.is_empty())
            .chain(axes)
            .collect()
    }
}
