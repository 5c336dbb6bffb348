//! CFF, CFF2 and Type 1 glyphs.
//!
//! These come straight from read-fonts' charstring interpreter. Its higher layers follow FreeType
//! in cutting every coordinate down to a whole font unit, which would move edges by many grey
//! levels at large sizes.
//!
//! The formats are in <https://adobe-type-tools.github.io/font-tech-notes/pdfs/5176.CFF.pdf>,
//! <https://adobe-type-tools.github.io/font-tech-notes/pdfs/5177.Type2.pdf> and
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/cff2>.

use alloc::boxed::Box;

use arcglyph_core::{Affine, Point};
use read_fonts::model::Error as ReadError;
use read_fonts::model::glyph::outline::PathSink;
use read_fonts::ps::Transform;
use read_fonts::ps::cff::index::Index;
use read_fonts::ps::cff::{CffFontRef, Subfont};
use read_fonts::ps::charstring::CommandSink;
use read_fonts::ps::type1::Type1Font;
use read_fonts::types::{F2Dot14, Fixed};
use read_fonts::{FontRef, TableProvider};

use super::Drawn;
use super::sink::Sink;
use crate::limits::Limit;
use crate::pen::Pen;
use crate::sync::OnceLock;
use crate::{Error, GlyphId};

pub(super) struct Charstrings<'a> {
    pub cff: CffFontRef<'a>,
    /// Each font dictionary, parsed when a glyph first needs it.
    dictionaries: OnceLock<Box<[OnceLock<Option<Dictionary>>]>>,
}

struct Dictionary {
    subfont: Subfont,
    /// The `FontMatrix`: from charstring units to font units, if they differ.
    matrix: Option<Affine>,
}

impl<'a> Charstrings<'a> {
    pub fn parse(font: &FontRef<'a>, data: &'a [u8]) -> Result<Self, Error> {
        let units_per_em = font.head().ok().map(|head| head.units_per_em().into());
        let cff = CffFontRef::new(data, 0, units_per_em).map_err(|_| Error::bad_table("CFF"))?;
        Ok(Self {
            cff,
            dictionaries: OnceLock::new(),
        })
    }

    #[inline]
    pub fn draw(
        &self,
        glyph: GlyphId,
        coords: &[F2Dot14],
        pen: &mut impl Pen,
    ) -> Result<Drawn, Error> {
        let Some(dictionary) = self.dictionary(glyph) else {
            return match self.cff.charstrings().get(glyph.0.into()) {
                Some([]) => Ok(Drawn::Nothing),
                _ => Err(Error::broken(
                    glyph,
                    "its font dictionary is missing or invalid",
                )),
            };
        };
        let mut commands = Commands {
            sink: Sink::new(pen),
            matrix: dictionary.matrix,
        };
        let result =
            self.cff
                .evaluate_charstring(&dictionary.subfont, glyph.raw(), coords, &mut commands);
        commands.finish(glyph, result)
    }

    /// A glyph's Type 2 charstring and local subroutines, if they draw in font units.
    #[inline]
    pub fn plain_code(&self, glyph: GlyphId) -> Option<(&'a [u8], Index<'a>)> {
        let Dictionary { subfont, matrix } = self.dictionary(glyph)?;
        if matrix.is_some() || self.cff.version() != 1 {
            return None;
        }
        let subroutines = match subfont.subrs_offset() {
            0 => Index::Empty,
            offset => Index::new(self.cff.data().get(offset as usize..)?, false).ok()?,
        };
        Some((self.cff.charstrings().get(glyph.0.into())?, subroutines))
    }

    /// The advance that a glyph's charstring states.
    pub fn width(&self, glyph: GlyphId) -> Option<Fixed> {
        let subfont = &self.dictionary(glyph)?.subfont;
        self.cff.evaluate_width(subfont, glyph.raw(), &[]).ok()?
    }

    fn dictionary(&self, glyph: GlyphId) -> Option<&Dictionary> {
        let unparsed = || {
            (0..self.cff.num_subfonts())
                .map(|_| OnceLock::new())
                .collect()
        };
        let index = self.cff.subfont_index(glyph.raw())?;
        let slot = self
            .dictionaries
            .get_or_init(unparsed)
            .get(usize::from(index))?;
        slot.get_or_init(|| self.parse_dictionary(index)).as_ref()
    }

    fn parse_dictionary(&self, index: u16) -> Option<Dictionary> {
        // A location changes only a dictionary's hints, which are not read here.
        let subfont = self.cff.subfont(index, &[]).ok()?;
        let matrix = to_font_units(self.cff.transform(&subfont, None));
        Some(Dictionary { subfont, matrix })
    }
}

/// A multiple master font is drawn at the blend that it was saved with.
pub(super) fn draw_type1(
    font: &Type1Font,
    glyph: GlyphId,
    pen: &mut impl Pen,
) -> Result<Drawn, Error> {
    // A CID-keyed font need not have a glyph for every number.
    let Some(subfont) = font
        .subfont_index(glyph.raw())
        .and_then(|index| font.subfont(index))
    else {
        return Ok(Drawn::Nothing);
    };
    let mut commands = Commands {
        sink: Sink::new(pen),
        matrix: to_font_units(subfont.transform(None, font.upem())),
    };
    let result = font.evaluate_charstring(glyph.raw(), &mut commands);
    commands.finish(glyph, result)
}

fn to_font_units(transform: Transform) -> Option<Affine> {
    // read-fonts gives the scale that FreeType would use to get 64ths of a unit. It gives the
    // offsets as whole units, in the raw bits of a `Fixed`.
    let scale = transform.scale.map_or(1.0, |scale| scale.to_f32() / 64.0);
    let [xx, yx, xy, yy, dx, dy] = transform.matrix.elements();
    let [xx, yx, xy, yy] = [xx, yx, xy, yy].map(|value| value.to_f32() * scale);
    let [dx, dy] = [dx, dy].map(|value| value.to_bits() as f32 * scale);
    let matrix = Affine::new([xx, yx, xy, yy, dx, dy].map(f64::from));
    (matrix != Affine::IDENTITY).then_some(matrix)
}

struct Commands<'p, P> {
    sink: Sink<'p, P>,
    matrix: Option<Affine>,
}

impl<P: Pen> Commands<'_, P> {
    #[inline]
    fn finish<T>(self, glyph: GlyphId, result: Result<T, ReadError>) -> Result<Drawn, Error> {
        match result {
            Ok(_) => self.sink.finish(glyph),
            Err(ReadError::LimitExceeded) => Err(Error::glyph_limit(glyph, Limit::Charstring)),
            Err(_) => Err(Error::broken(
                glyph,
                "its charstring is truncated or invalid",
            )),
        }
    }

    #[inline(always)]
    fn to_font_units<const N: usize>(&self, points: [[Fixed; 2]; N]) -> [[f32; 2]; N] {
        let points = points.map(|point| point.map(|value| value.to_bits() as f32 / 65536.0));
        match self.matrix {
            None => points,
            Some(matrix) => points.map(|[x, y]| {
                let Point { x, y } = matrix.apply(Point::new(x.into(), y.into()));
                [x as f32, y as f32]
            }),
        }
    }
}

impl<P: Pen> CommandSink for Commands<'_, P> {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        let [[x, y]] = self.to_font_units([[x, y]]);
        PathSink::move_to(&mut self.sink, x, y);
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        let [[x, y]] = self.to_font_units([[x, y]]);
        PathSink::line_to(&mut self.sink, x, y);
    }

    fn curve_to(&mut self, c0x: Fixed, c0y: Fixed, c1x: Fixed, c1y: Fixed, x: Fixed, y: Fixed) {
        let [[c0x, c0y], [c1x, c1y], [x, y]] = self.to_font_units([[c0x, c0y], [c1x, c1y], [x, y]]);
        PathSink::curve_to(&mut self.sink, c0x, c0y, c1x, c1y, x, y);
    }

    fn close(&mut self) {
        PathSink::close(&mut self.sink);
    }
}
