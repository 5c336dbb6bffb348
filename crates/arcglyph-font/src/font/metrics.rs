//! The font's line metrics and its glyphs' advances, at its location.

use read_fonts::model::metrics::StyleMetrics;
use read_fonts::types::F48Dot16;

use crate::{Font, FontUnits, GlyphId};

/// The heights that a font sets its lines by, y up from the baseline.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The top of a line.
    pub ascender: FontUnits,
    /// The bottom of a line; zero or negative.
    pub descender: FontUnits,
    /// The space between one line's bottom and the next line's top.
    pub line_gap: FontUnits,
    /// The height of a flat lower-case letter, if the font states it.
    pub x_height: Option<FontUnits>,
    /// The height of a flat capital, if the font states it.
    pub cap_height: Option<FontUnits>,
    /// The line under text, if the font states it.
    pub underline: Option<Decoration>,
    /// The line through text, if the font states it.
    pub strikeout: Option<Decoration>,
}

/// A line that is drawn along text.
///
/// ```
/// let font = arcglyph_font::Font::from_slice(dejavu::sans::regular(), 0)?;
/// let underline = font.metrics().underline.expect("the font has a post table");
/// assert_eq!((underline.top - underline.thickness).0, -220.0);
/// # Ok::<(), arcglyph_font::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decoration {
    /// The height of its upper edge, which is negative below the baseline.
    pub top: FontUnits,
    /// How far down it reaches from there; above zero.
    pub thickness: FontUnits,
}

impl Decoration {
    fn new(top: f32, thickness: f32) -> Option<Self> {
        (thickness > 0.0).then_some(Self {
            top: FontUnits(top),
            thickness: FontUnits(thickness),
        })
    }
}

impl Metrics {
    /// The distance from one baseline to the next.
    pub fn line_height(&self) -> FontUnits {
        self.ascender - self.descender + self.line_gap
    }
}

impl Font<'_> {
    /// The size of the em on the design grid: usually 1000 or 2048.
    #[inline]
    pub fn units_per_em(&self) -> u16 {
        self.tables().basics.units_per_em()
    }

    /// The line metrics: the typographic ones if the font asks for them with [`USE_TYPO_METRICS`],
    /// else those of `hhea`.
    ///
    /// [`USE_TYPO_METRICS`]: https://learn.microsoft.com/en-us/typography/opentype/spec/os2#fsselection
    pub fn metrics(&self) -> Metrics {
        let mut metrics = self.stated_metrics();
        if let Some(effect) = &self.effect {
            metrics.ascender += effect.extra_ascent().to_units(self.units_per_em());
        }
        metrics
    }

    fn stated_metrics(&self) -> Metrics {
        let [underline, strikeout] = self.decorations();
        if let Some(source) = self.source() {
            let [ascender, descender, line_gap, x_height, cap_height] =
                source.metrics(self.axis_values()).map(FontUnits);
            let [x_height, cap_height] =
                [x_height, cap_height].map(|height| (height.0 > 0.0).then_some(height));
            return Metrics {
                ascender,
                descender,
                line_gap,
                x_height,
                cap_height,
                underline,
                strikeout,
            };
        }
        let coords = &self.variation().coords;
        let stated = read_fonts::model::metrics::Metrics::from_sfnt(&self.tables().raw, coords);
        let units = |value: F48Dot16| FontUnits(value.to_f32());
        let height = |value: Option<F48Dot16>| value.map(units).filter(|height| height.0 > 0.0);
        let line = stated.h_line().unwrap_or_default();
        let (ascender, descender) = if line.ascender == line.descender {
            // Lines of no height would print on top of each other.
            let em = f32::from(self.units_per_em());
            (FontUnits(0.8 * em), FontUnits(-0.2 * em))
        } else {
            (units(line.ascender), units(line.descender))
        };
        Metrics {
            ascender,
            descender,
            line_gap: units(line.line_gap),
            x_height: height(stated.x_height),
            cap_height: height(stated.cap_height),
            underline,
            strikeout,
        }
    }

    fn decorations(&self) -> [Option<Decoration>; 2] {
        if let Some(source) = self.source() {
            let [a, b, c, d] = source.decorations(self.axis_values());
            return [Decoration::new(a, b), Decoration::new(c, d)];
        }
        let tables = self.tables();
        let stated = StyleMetrics::from_sfnt(&tables.raw, &self.variation().coords);
        let in_postscript = || match tables.outlines.type1() {
            Some(font) => StyleMetrics::from_type1(font).underline,
            None => StyleMetrics::from_cff(tables.outlines.cff()?).underline,
        };
        [
            stated.underline.or_else(in_postscript),
            stated.strike_through,
        ]
        .map(|line| Decoration::new(line?.position.to_f32(), line?.thickness.to_f32()))
    }

    /// How far a glyph moves the pen to the right, before any kerning. Zero if there is no such
    /// glyph.
    #[inline]
    pub fn advance(&self, glyph: GlyphId) -> FontUnits {
        let plain = self.plain_advance(glyph);
        if self.effect.is_none() || plain.0 == 0.0 {
            return plain;
        }
        FontUnits((plain + self.extra_advance()[0]).0.max(0.0))
    }

    /// The advance without the font's effect.
    #[inline]
    pub(super) fn plain_advance(&self, glyph: GlyphId) -> FontUnits {
        let Some(advance) = self.tables().basics.advance(glyph) else {
            return FontUnits(self.advance_without_hmtx(glyph).unwrap_or(0.0).max(0.0));
        };
        if let Some(source) = &self.outline_source {
            return source.advance(glyph, self.axis_values());
        }
        if self.variation().coords.is_empty() {
            return FontUnits(advance.into());
        }
        FontUnits((f32::from(advance) + self.advance_delta(glyph).unwrap_or(0.0)).max(0.0))
    }

    /// The width that a PostScript glyph or a bitmap states itself.
    #[cold]
    fn advance_without_hmtx(&self, glyph: GlyphId) -> Option<f32> {
        self.check_glyph(glyph).ok()?;
        if let Some(source) = &self.outline_source {
            return Some(source.advance(glyph, self.axis_values()).0);
        }
        self.tables().outlines.stated_width(glyph).or_else(|| {
            let bitmap = self
                .model()
                .ok()?
                .bitmap_strikes()
                .select_bitmap(glyph.raw(), None)?;
            Some(
                bitmap.h_advance()? as f32 * f32::from(self.units_per_em())
                    / f32::from(bitmap.ppem_x()),
            )
        })
    }

    fn advance_delta(&self, glyph: GlyphId) -> Option<f32> {
        let (tables, variation) = (self.tables(), self.variation());
        // `HVAR` is optional: see <https://learn.microsoft.com/en-us/typography/opentype/spec/hvar>.
        let Some(hvar) = &tables.hvar else {
            return tables.outlines.truetype()?.advance_delta(glyph, variation);
        };
        let scalars = &self.location.hvar_scalars;
        let delta = hvar.advance_delta_with_scalars(glyph.raw(), &variation.coords, scalars)?;
        Some(delta.to_f32())
    }
}
