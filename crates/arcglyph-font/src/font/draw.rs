//! The one way by which every outline leaves a font.

use core::fmt;

use fearless_simd::Level;
use lyon_path::Path;

#[cfg(feature = "hinting")]
use super::hinters;
use super::{Font, effect};
use crate::outline::{Direct, Drawn, HintRequest, Points, varc};
use crate::path_pen::PathPen;
use crate::pen::{Discard, Pen, Scaled};
use crate::segments::Segments;
use crate::{Error, GlyphId, Hinting, Pixels, PixelsPerEm};

/// Memory that drawing reuses from glyph to glyph.
#[derive(Default)]
pub struct OutlineScratch {
    points: Points,
    direct: Direct,
}

impl fmt::Debug for OutlineScratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OutlineScratch").finish_non_exhaustive()
    }
}

/// Gives a glyph's outline to a pen, in font units. After an error the pen may hold part of it.
#[inline]
pub fn draw(
    font: &Font<'_>,
    glyph: GlyphId,
    scratch: &mut OutlineScratch,
    pen: &mut impl Pen,
) -> Result<(), Error> {
    let Some(effect) = &font.effect else {
        return draw_plain(font, glyph, scratch, pen);
    };
    let em = font.units_per_em().into();
    effect::draw(effect.as_ref(), (glyph, em), pen, |pen| {
        draw_plain(font, glyph, scratch, pen)
    })
}

/// As [`draw`], without the font's effect.
#[inline]
pub(crate) fn draw_plain(
    font: &Font<'_>,
    glyph: GlyphId,
    scratch: &mut OutlineScratch,
    pen: &mut impl Pen,
) -> Result<(), Error> {
    #[cfg(feature = "hinting")]
    if font.needs_hinting() {
        return assemble(font, glyph, scratch, pen);
    }
    draw_as_stored(font, glyph, scratch, pen)
}

/// Replaces `segments` with what [`draw`] gives, by the quickest way.
#[inline]
pub fn read_segments(
    level: Level,
    font: &Font<'_>,
    glyph: GlyphId,
    scratch: &mut OutlineScratch,
    segments: &mut Segments,
) -> Result<(), Error> {
    segments.clear();
    if read_direct(level, font, font.check_glyph(glyph)?, scratch, segments) {
        return Ok(());
    }
    segments.clear();
    draw(font, glyph, scratch, segments)?;
    segments.close();
    Ok(())
}

/// Whether the direct readers take the glyph. A blank one is left for [`Font::check_blank`].
#[inline]
pub(super) fn read_direct(
    level: Level,
    font: &Font<'_>,
    glyph: GlyphId,
    OutlineScratch { direct, points, .. }: &mut OutlineScratch,
    segments: &mut Segments,
) -> bool {
    let (outlines, basics) = (&font.tables().outlines, &font.tables().basics);
    if !font.has_stored_outlines() || outlines.has_variable_composites || font.needs_hinting() {
        return false;
    }
    let memory = (direct, points);
    let read = outlines.read_direct((level, basics), glyph, font.variation(), memory, segments);
    read.is_some() && !segments.is_empty()
}

/// Runs a glyph's instructions at one pixel to a font unit.
#[cfg(feature = "hinting")]
#[cold]
fn assemble(
    font: &Font<'_>,
    glyph: GlyphId,
    scratch: &mut OutlineScratch,
    pen: &mut impl Pen,
) -> Result<(), Error> {
    let request = HintRequest::grey(PixelsPerEm(font.units_per_em().into()), Hinting::Font);
    hint(font, glyph, request, scratch, pen).map(drop)
}

#[cfg(feature = "hinting")]
fn hint(
    font: &Font<'_>,
    glyph: GlyphId,
    request: HintRequest,
    scratch: &mut OutlineScratch,
    pen: &mut impl Pen,
) -> Result<Option<Pixels>, Error> {
    // Reading the glyph unhinted holds it to our limits, and gives a fault the same message as it has
    // without hinting. An ordinary glyph needs that only if the hinter fails or finds it blank.
    let check = |scratch: &mut _| draw_as_stored(font, glyph, scratch, &mut Discard);
    let (outlines, basics) = (&font.tables().outlines, &font.tables().basics);
    if !outlines.is_ordinary(
        basics,
        font.check_glyph(glyph)?,
        font.variation(),
        &mut scratch.direct,
    ) {
        check(scratch)?;
    }
    let hinted = hinters::get(font, request).and_then(|hinter| hinter.draw(glyph, pen));
    if !matches!(hinted, Ok((Drawn::Contours, _))) {
        check(scratch)?;
    }
    Ok(hinted?.1)
}

#[inline]
fn draw_as_stored(
    font: &Font<'_>,
    glyph: GlyphId,
    scratch: &mut OutlineScratch,
    pen: &mut impl Pen,
) -> Result<(), Error> {
    font.check_glyph(glyph)?;
    if let Some(source) = &font.outline_source {
        return super::outline_source::draw(font, source.as_ref(), glyph, pen);
    }
    let (outlines, basics) = (&font.tables().outlines, &font.tables().basics);
    if outlines.has_variable_composites && varc::draw(font.model()?, glyph, pen)? {
        return Ok(());
    }
    match outlines.draw(basics, glyph, font.variation(), &mut scratch.points, pen)? {
        Drawn::Contours => Ok(()),
        Drawn::Nothing => font.check_blank(glyph),
    }
}

/// Gives a glyph's hinted outline to a pen, in pixels, and returns its hinted advance.
pub fn draw_hinted(
    font: &Font<'_>,
    glyph: GlyphId,
    request: HintRequest,
    scratch: &mut OutlineScratch,
    pen: &mut impl Pen,
) -> Result<Pixels, Error> {
    let Some(effect) = &font.effect else {
        return draw_hinted_plain(font, glyph, request, scratch, pen);
    };
    let advance = effect::draw(
        effect.as_ref(),
        (glyph, request.size.0.into()),
        pen,
        |pen| draw_hinted_plain(font, glyph, request, scratch, pen),
    )?;
    Ok(with_extra_advance(font, request, advance))
}

/// What [`draw_hinted`] returns. No effect is worked out, as its advance does not depend on the outline.
pub(crate) fn hinted_advance(
    font: &Font<'_>,
    glyph: GlyphId,
    request: HintRequest,
    scratch: &mut OutlineScratch,
) -> Result<Pixels, Error> {
    let plain = draw_hinted_plain(font, glyph, request, scratch, &mut Discard)?;
    Ok(with_extra_advance(font, request, plain))
}

fn with_extra_advance(font: &Font<'_>, request: HintRequest, plain: Pixels) -> Pixels {
    if font.effect.is_none() || plain == Pixels(0.0) {
        return plain;
    }
    let extra = match font.extra_advance()[0].to_pixels(request.size, font.units_per_em()) {
        extra if request.hinting == Hinting::None => extra,
        // A hinted advance stays whole.
        extra => extra.round(),
    };
    Pixels((plain + extra).0.max(0.0))
}

fn draw_hinted_plain(
    font: &Font<'_>,
    glyph: GlyphId,
    request: HintRequest,
    scratch: &mut OutlineScratch,
    pen: &mut impl Pen,
) -> Result<Pixels, Error> {
    let size = request.size.checked()?;
    let scaled_advance = || {
        font.plain_advance(glyph)
            .to_pixels(size, font.units_per_em())
    };
    if request.hinting != Hinting::None && font.outline_source.is_some() {
        font.source().inspect(|source| source.note_hinting());
    } else if request.hinting != Hinting::None || font.needs_hinting() {
        #[cfg(not(feature = "hinting"))]
        return Err(Error::FeatureDisabled("hinting"));
        #[cfg(feature = "hinting")]
        if hinters::is_hintable(size) && font.format() != crate::OutlineFormat::None {
            let advance = hint(font, glyph, request, scratch, pen)?;
            return Ok(advance.unwrap_or_else(|| scaled_advance().round()));
        }
    }
    let scale = size.0 / f32::from(font.units_per_em());
    draw_plain(font, glyph, scratch, &mut Scaled { pen, scale })?;
    Ok(scaled_advance())
}

impl Font<'_> {
    /// Whether outlines are just as the tables have them.
    #[inline]
    pub(super) fn has_stored_outlines(&self) -> bool {
        self.outline_source.is_none() && self.effect.is_none()
    }

    /// Whether the font's glyphs are in pieces until its instructions have run, as in MingLiU and a
    /// few other old CJK fonts. Such a font is hinted even with [`Hinting::None`], as FreeType does it.
    /// Without the cargo feature `hinting` this is always false.
    #[inline]
    pub fn needs_hinting(&self) -> bool {
        let is_listed = || read_fonts::tables::glyf::is_hint_reliant(&self.tables().raw);
        cfg!(feature = "hinting")
            && self.outline_source.is_none()
            && *self.face.needs_hinting.get_or_init(is_listed)
    }

    /// A glyph's outline in font units, y up, with every contour closed.
    ///
    /// A blank glyph, such as the space, gives an empty path.
    ///
    /// ```
    /// # let font = arcglyph_font::Font::from_slice(dejavu::sans::regular(), 0)?;
    /// use arcglyph_font::lyon_path::Event;
    ///
    /// let outline = font.outline(font.glyph_named("B")?)?;
    /// let contours = outline.iter().filter(|event| matches!(event, Event::Begin { .. }));
    /// assert_eq!(contours.count(), 3);
    /// # Ok::<(), arcglyph_font::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such glyph, or it is damaged, past a [limit](crate::limits), or only a
    /// picture. None of these affects the font's other glyphs.
    pub fn outline(&self, glyph: GlyphId) -> Result<Path, Error> {
        let mut pen = PathPen::default();
        draw(self, glyph, &mut OutlineScratch::default(), &mut pen)?;
        Ok(pen.finish())
    }

    /// Gives the [outline](Self::outline) to a [`Pen`], and builds no path.
    ///
    /// # Errors
    ///
    /// As for [`Font::outline`]. The pen may then hold part of the glyph.
    pub fn draw(&self, glyph: GlyphId, pen: &mut (impl Pen + ?Sized)) -> Result<(), Error> {
        // `Scaled` is sized, whatever the pen is.
        let mut pen = Scaled { pen, scale: 1.0 };
        draw(self, glyph, &mut OutlineScratch::default(), &mut pen)
    }

    /// A glyph's outline fitted to the pixel grid at a size, in pixels, y up.
    ///
    /// The font's programs run once for each size, and a font and its clones keep the last sixteen ready.
    ///
    /// # Errors
    ///
    /// As for [`Font::outline`]; also if the size is invalid, the font's hinting programs fail, or
    /// the cargo feature `hinting` is off.
    pub fn hinted_outline(
        &self,
        glyph: GlyphId,
        size: PixelsPerEm,
        hinting: Hinting,
    ) -> Result<Path, Error> {
        let mut pen = PathPen::default();
        let request = HintRequest::grey(size, hinting);
        draw_hinted(
            self,
            glyph,
            request,
            &mut OutlineScratch::default(),
            &mut pen,
        )?;
        Ok(pen.finish())
    }

    /// The advance that goes with the [hinted outline](Self::hinted_outline): whole pixels, where the
    /// glyph is hinted.
    ///
    /// ```
    /// # use arcglyph_font::{Font, Hinting, Pixels, PixelsPerEm};
    /// let font = Font::from_slice(dejavu::sans_mono::regular(), 0)?;
    /// # if cfg!(feature = "hinting") {
    /// let cell = font.hinted_advance(font.glyph_named("m")?, PixelsPerEm(13.0), Hinting::Font)?;
    /// assert_eq!(cell, Pixels(8.0));
    /// # }
    /// # Ok::<(), arcglyph_font::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Font::hinted_outline`].
    pub fn hinted_advance(
        &self,
        glyph: GlyphId,
        size: PixelsPerEm,
        hinting: Hinting,
    ) -> Result<Pixels, Error> {
        let request = HintRequest::grey(size, hinting);
        hinted_advance(self, glyph, request, &mut OutlineScratch::default())
    }
}
