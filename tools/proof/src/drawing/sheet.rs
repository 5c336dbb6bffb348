//! A page of glyphs in a labelled grid.

use arcglyph::{Affine, Error, GlyphId};
use kurbo::{Line, Point, Rect, Size, Vec2};

use super::lettering::shortened;
use super::palette::{Palette, Theme, faded};
use super::scene::{Anchor, Group, IN_COLOR, Mark, Scene, mapped_path};
use crate::ink::Ink;
use crate::{Broken, Catalog, CellLayout, full_name};
use arcglyph::internal::wording::code_point;

const MARGIN: f64 = 24.0;
const HEADING_HEIGHT: f64 = 72.0;
const LABELS_HEIGHT: f64 = 30.0;
const LEAST_WIDTH: f64 = 360.0;

/// What the pages of one sheet share.
#[derive(Debug)]
pub struct Sheet<'a> {
    /// The font.
    pub catalog: &'a Catalog<'a>,
    /// The size of the cells.
    pub cells: CellLayout,
    /// How many cells make a row.
    pub columns: usize,
    /// The colours.
    pub theme: Theme,
    /// The font's palette for its colour glyphs.
    pub font_palette: u16,
}

impl Sheet<'_> {
    /// The page, and the glyphs on it that could not be drawn.
    pub fn page(&self, glyphs: &[GlyphId], caption: &str) -> (Scene, Broken) {
        let (palette, name) = (self.theme.palette(), full_name(self.catalog.font));
        let cell = Size::new(self.cells.side, self.cells.side + LABELS_HEIGHT);
        let size = Size::new(
            (cell.width * self.columns.min(glyphs.len()) as f64 + 2.0 * MARGIN).max(LEAST_WIDTH),
            cell.height * glyphs.len().div_ceil(self.columns) as f64 + HEADING_HEIGHT + MARGIN,
        );
        let mut scene = Scene::new(size, palette.paper, format!("{name}: {caption}"));
        let (heading, room) = (scene.group("heading"), size.width - 2.0 * MARGIN);
        heading.text(
            shortened(&name, 17.0, room),
            (MARGIN, 36.0),
            17.0,
            Anchor::Start,
            palette.ink,
        );
        heading.text(caption, (MARGIN, 55.0), 11.0, Anchor::Start, palette.muted);

        let mut broken = Vec::new();
        for (index, &glyph) in glyphs.iter().enumerate() {
            let (column, row) = ((index % self.columns) as f64, (index / self.columns) as f64);
            let corner = Point::new(
                MARGIN + column * cell.width,
                HEADING_HEIGHT + row * cell.height,
            );
            let (group, area) = (scene.group("glyph"), Rect::from_origin_size(corner, cell));
            group.key = Some(format!("glyph-{}", glyph.0));
            group.stroke(area + Vec2::new(0.5, 0.5), palette.rule, 1.0);
            self.label(group, glyph, area, &palette);
            if let Err(error) = self.draw_glyph(group, glyph, corner, &palette) {
                let middle = corner + Vec2::new(cell.width, cell.width) / 2.0;
                group.text("no outline", middle, 10.0, Anchor::Middle, palette.alarm);
                broken.push((glyph, error));
            }
        }
        (scene, broken)
    }

    fn draw_glyph(
        &self,
        group: &mut Group,
        glyph: GlyphId,
        corner: Point,
        palette: &Palette,
    ) -> Result<(), Error> {
        let font = self.catalog.font;
        let options = IN_COLOR
            .with_size(self.cells.size)
            .with_foreground(palette.ink.into())
            .with_palette(self.font_palette);
        let ink = Ink::of(font, glyph, &options)?;
        let place = self.cells.place(font, glyph, ink.bounds());
        let (origin, scale) = (
            corner + Vec2::new(place.x, place.y),
            f64::from(place.size.0) / f64::from(font.units_per_em()),
        );
        // The stretch of baseline that the glyph advances over.
        let start = origin + Vec2::new(0.0, 0.5);
        let advance = Vec2::new(f64::from(font.advance(glyph).0) * scale, 0.0);
        group.stroke(
            Line::new(start, start + advance),
            faded(palette.muted, 0.3),
            1.0,
        );
        let to_cell = Affine::scale(scale, -scale).then(Affine::translate(origin.x, origin.y));
        group.marks.push(match ink {
            Ink::Outline(path) => Mark::Ink(mapped_path(to_cell, &path), palette.ink),
            Ink::Artwork(artwork) => Mark::Artwork(artwork.into(), to_cell),
        });
        Ok(())
    }

    fn label(&self, group: &mut Group, glyph: GlyphId, area: Rect, palette: &Palette) {
        let name = self.catalog.label(glyph);
        let facts = self
            .catalog
            .character(glyph)
            .map(code_point)
            .into_iter()
            .chain([format!("#{}", glyph.0)]);
        let facts: Vec<_> = facts.filter(|fact| *fact != name).collect();
        let (middle, room) = (area.center().x, area.width() - 6.0);
        group.text(
            shortened(&name, 10.0, room),
            (middle, area.y1 - 19.0),
            10.0,
            Anchor::Middle,
            palette.ink,
        );
        group.text(
            shortened(&facts.join(" "), 9.0, room),
            (middle, area.y1 - 7.0),
            9.0,
            Anchor::Middle,
            palette.muted,
        );
        group.tooltip = Some(name);
    }
}
