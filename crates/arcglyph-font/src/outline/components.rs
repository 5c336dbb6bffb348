//! Checks a TrueType glyph's tree of components, and says what is wrong with it. read-fonts does
//! not say why a glyph fails to load, nor notice every anchor to a point that is not there.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/glyf#composite-glyph-description>.

use alloc::vec::Vec;

use read_fonts::tables::glyf::{Anchor, CompositeGlyph, CompositeGlyphFlags as Flags, Glyf, Glyph};
use read_fonts::tables::loca::{Loca, LocaGlyph};
use read_fonts::types;

use crate::limits::{Limit, MAX_COMPONENT_DEPTH, MAX_COMPONENTS, MAX_SEGMENTS};
use crate::{Error, GlyphId};

#[cold]
pub(super) fn check<'a>(
    loca: &'a Loca<'a>,
    glyf: &'a Glyf<'a>,
    glyph: GlyphId,
) -> Result<(), Error> {
    let mut walk = Walk {
        loca,
        glyf,
        root: glyph,
        ancestors: Vec::new(),
        components: 0,
        points: 0,
    };
    walk.visit(glyph.raw())
}

struct Walk<'a> {
    loca: &'a Loca<'a>,
    glyf: &'a Glyf<'a>,
    root: GlyphId,
    ancestors: Vec<types::GlyphId>,
    components: usize,
    points: usize,
}

impl Walk<'_> {
    fn visit(&mut self, glyph: types::GlyphId) -> Result<(), Error> {
        if self.ancestors.contains(&glyph) {
            return Err(Error::broken(self.root, "its components form a cycle"));
        }
        self.limit(
            self.ancestors.len(),
            MAX_COMPONENT_DEPTH,
            Limit::ComponentDepth,
        )?;
        let Some(header) = self.loca.get(glyph, self.glyf) else {
            let cause = match self.ancestors.is_empty() {
                true => "its data is truncated or lies outside the glyf table",
                false => "one of its components is missing or truncated",
            };
            return Err(Error::broken(self.root, cause));
        };
        match header.into_glyph() {
            None => {}
            Some(Glyph::Simple(simple)) => {
                self.points += simple.num_points();
                self.limit(self.points, MAX_SEGMENTS, Limit::Segments)?;
            }
            Some(Glyph::Composite(composite)) => {
                self.ancestors.push(glyph);
                self.visit_components(&composite)?;
                self.ancestors.pop();
            }
        }
        Ok(())
    }

    fn visit_components(&mut self, composite: &CompositeGlyph<'_>) -> Result<(), Error> {
        let first_point = self.points;
        let mut is_complete = false;
        for component in composite.components() {
            self.components += 1;
            self.limit(self.components, MAX_COMPONENTS, Limit::Components)?;
            let before = self.points;
            self.visit(component.glyph)?;
            if let Anchor::Point { base, component } = component.anchor
                && (first_point + base as usize >= before
                    || before + component as usize >= self.points)
            {
                return Err(Error::broken(
                    self.root,
                    "a component is anchored to a point that is not there",
                ));
            }
            is_complete = !component.flags.contains(Flags::MORE_COMPONENTS);
        }
        match is_complete {
            true => Ok(()),
            false => Err(Error::broken(
                self.root,
                "its list of components is truncated",
            )),
        }
    }

    fn limit(&self, count: usize, most: usize, limit: Limit) -> Result<(), Error> {
        if count > most {
            return Err(Error::glyph_limit(self.root, limit));
        }
        Ok(())
    }
}

/// Whether read-fonts can be left to load a glyph unchecked: it has no component that is placed
/// by points, and its list of components ends.
#[inline]
pub(super) fn is_plain(glyph: &LocaGlyph<'_>) -> bool {
    let LocaGlyph::Glyph(Glyph::Composite(composite)) = glyph else {
        return true;
    };
    let mut flags = composite.components().map(|component| component.flags);
    let is_last_or_anchored =
        |flags: &Flags| !flags.contains(Flags::ARGS_ARE_XY_VALUES | Flags::MORE_COMPONENTS);
    flags
        .find(is_last_or_anchored)
        .is_some_and(|flags| flags.contains(Flags::ARGS_ARE_XY_VALUES))
}
