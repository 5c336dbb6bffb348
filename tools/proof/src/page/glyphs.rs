//! The proof's sections on single glyphs.

use std::fmt::Write;

use anyhow::Result;
use arcglyph::{GlyphId, PixelsPerEm, RenderOptions};
use rayon::prelude::*;

use super::Proof;
use crate::drawing::{Camera, GlyphDrawing, Layer, Theme};
use crate::{Broken, CellLayout, CoverageImage, GlyphMeasures, data_address};
use arcglyph::internal::Escaped;
use arcglyph::internal::wording::{code_point, counted};

/// Twice the size in the style sheet, for dense screens.
const CELL_SIDE: u32 = 156;
const DRAWINGS: usize = 4;
const EXAGGERATION: f64 = 3.0;
/// How many glyphs the table shows before it is unfolded.
const OPEN_ROWS: usize = 12;

impl Proof<'_> {
    /// The grid, and the glyphs in it that could be drawn.
    pub(super) fn grid(&self, broken: &mut Broken) -> Result<(String, Vec<GlyphId>)> {
        let cells = CellLayout::with_side(CELL_SIDE);
        let draw = |&glyph: &GlyphId| {
            let (image, mut faults) = CoverageImage::of_cells(
                self.font,
                &[glyph],
                &cells,
                &RenderOptions::new(cells.size),
            );
            Ok((
                data_address(&image.into_small_png()?),
                faults.pop().map_or(Ok(glyph), |(_, error)| Err(error)),
            ))
        };
        let pictures: Vec<_> = self.glyphs.par_iter().map(draw).collect::<Result<_>>()?;

        let mut html = self
            .omission()
            .map(|omission| format!("<p>{omission}</p>\n"))
            .unwrap_or_default();
        let mut drawn = Vec::new();
        html.push_str("<div class=\"grid\">\n");
        for (&glyph, (address, result)) in self.glyphs.iter().zip(pictures) {
            drawn.extend(result.map_err(|error| broken.push((glyph, error))).ok());
            let label = self.catalog.label(glyph);
            let (label, character) = (
                Escaped(&label),
                self.catalog
                    .character(glyph)
                    .map(code_point)
                    .unwrap_or_default(),
            );
            writeln!(
                html,
                r#"<figure title="{label} {character} #{}"><img src="{address}" alt=""><figcaption>{label}</figcaption></figure>"#,
                glyph.0,
            )?;
        }
        html.push_str("</div>\n");
        Ok((html, drawn))
    }

    pub(super) fn slight_curves(&self, glyphs: &[GlyphId], broken: &mut Broken) -> Result<String> {
        let take =
            |&glyph: &GlyphId| (glyph, GlyphMeasures::take(self.font, glyph, &self.criteria));
        let results: Vec<_> = glyphs.par_iter().map(take).collect();
        let measures = results
            .into_iter()
            .filter_map(|(glyph, result)| result.map_err(|error| broken.push((glyph, error))).ok());
        let mut bowed: Vec<_> = measures.filter(|glyph| !glyph.slight.is_empty()).collect();
        if bowed.is_empty() {
            return Ok("<p>No glyph here has a slight curve.</p>\n".to_owned());
        }
        // The sample's own letters say most about the design, then other letters. The most bowed
        // come first, short of those so crowded that they show nothing.
        bowed.sort_by_key(|glyph| {
            let character = self.catalog.character(GlyphId(glyph.id));
            (
                !character.is_some_and(|c| self.words.contains(c)),
                !character.is_some_and(char::is_alphabetic),
                std::cmp::Reverse(glyph.slight.len().min(8)),
            )
        });

        let mut html = format!(
            "<p>Long arcs that bow by only a little: {} in {}. Each is given as its sagitta, the depth of \
             the bow, in the length of its chord. The drawings make the bows {EXAGGERATION} times as deep.</p>\n",
            counted(bowed.iter().map(|glyph| glyph.slight.len()).sum(), "arc"),
            counted(bowed.len(), "glyph"),
        );
        html.push_str("<div class=\"drawings\">\n");
        for glyph in bowed.iter().take(DRAWINGS) {
            html.push_str(
                &self
                    .drawing()
                    .draw(self.font, GlyphId(glyph.id))?
                    .0
                    .to_svg(None)?,
            );
        }
        html.push_str("</div>\n");
        let (open, folded) = bowed.split_at(OPEN_ROWS.min(bowed.len()));
        html.push_str(&self.table(open)?);
        if !folded.is_empty() {
            let (summary, table) = (counted(folded.len(), "more glyph"), self.table(folded)?);
            writeln!(
                html,
                "<details><summary>{summary}</summary>{table}</details>"
            )?;
        }
        Ok(html)
    }

    fn drawing(&self) -> GlyphDrawing {
        GlyphDrawing {
            layers: vec![Layer::Fill, Layer::Outline, Layer::Arcs],
            theme: Theme::Light,
            height: 520.0,
            width: Some(472.0),
            camera: Camera::default(),
            stands_alone: true,
            comb_scale: 1.0,
            exaggeration: EXAGGERATION,
            criteria: self.criteria,
            rendering: RenderOptions::new(PixelsPerEm(16.0)),
        }
    }

    fn table(&self, glyphs: &[GlyphMeasures]) -> Result<String> {
        let mut html = String::from("<table>\n");
        for glyph in glyphs {
            write!(
                html,
                "<tr><th>{}</th><td>",
                Escaped(&self.catalog.label(GlyphId(glyph.id)))
            )?;
            for arc in &glyph.slight {
                let ([x0, y0], [x1, y1]) = (arc.from, arc.to);
                write!(
                    html,
                    r#"<span title="{x0:.0}, {y0:.0} to {x1:.0}, {y1:.0}; radius {:.0}"><b>{:.1}</b> in {:.0}</span>"#,
                    arc.radius,
                    arc.sagitta.abs(),
                    arc.chord,
                )?;
            }
            html.push_str("</td></tr>\n");
        }
        html.push_str("</table>\n");
        Ok(html)
    }
}
