//! A source's kerning, marks and features, compiled by fontc from a copy that has no outlines.
//!
//! Without outlines the copy compiles quickly, cannot fail on masters that do not match, and stays
//! the same while a designer moves points.

mod fontc;
mod glyphs_copy;
mod includes;
mod ufo_copy;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use arcglyph::internal::CompiledLayout;
use arcglyph::{Font, GlyphId};
pub(crate) use glyphs_copy::GlyphsOriginal;
pub(crate) use includes::Includes;
pub(crate) use ufo_copy::{UfoOriginal, UfoRules};

pub use self::fontc::use_fontc;
use crate::family::{BRACKET_INFIX, Family};

/// The first glyph that a copy has. The compiler then draws a `.notdef` of its own, without which it
/// would leave out the table of outlines, and the result would not open as a font.
const WITHOUT_NOTDEF: usize = 1;

/// What a copy is made from, beside the family.
pub(crate) struct Original {
    kind: Kind,
    includes: Includes,
}

enum Kind {
    Ufo(UfoOriginal),
    Glyphs(GlyphsOriginal),
}

/// The files to give the compiler. Their names are all our own.
#[derive(Default, Hash)]
struct Copy {
    main: String,
    files: BTreeMap<String, String>,
    /// The designer's name for each file that a message may name.
    real_names: Vec<(String, String)>,
}

impl Original {
    pub fn ufo(original: UfoOriginal, includes: Includes) -> Self {
        Self {
            kind: Kind::Ufo(original),
            includes,
        }
    }

    pub fn glyphs(original: GlyphsOriginal, includes: Includes) -> Self {
        Self {
            kind: Kind::Glyphs(original),
            includes,
        }
    }

    fn copy(&self, family: &Family, location: &[f64]) -> Result<Copy, String> {
        let mut copy = match &self.kind {
            Kind::Ufo(original) => original.copy(family, location)?,
            Kind::Glyphs(original) => original.copy(family)?,
        };
        self.includes.add_to(&mut copy)?;
        Ok(copy)
    }
}

/// The coordinates on the discrete axes, as bits. Each such part of a source is a font of its own.
type Part = Vec<u64>;

fn part(family: &Family, location: &[f64]) -> Part {
    let discrete = family
        .space
        .axes
        .iter()
        .zip(location)
        .filter(|(axis, _)| axis.is_discrete());
    discrete.map(|(_, value)| value.to_bits()).collect()
}

struct Compiled {
    /// A hash of the copy.
    fingerprint: u64,
    font: Option<Font<'static>>,
}

pub(crate) struct Layouts {
    original: Original,
    /// The parts that are up to date. It is held while one is compiled.
    current: Mutex<BTreeSet<Part>>,
    /// The last result for each part, shared with the earlier and later readings of the source.
    latest: Arc<Mutex<HashMap<Part, Compiled>>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn without_bracket(name: &str) -> &str {
    name.split_once(BRACKET_INFIX)
        .map_or(name, |(base, _)| base)
}

impl Layouts {
    pub fn new(original: Original, earlier: Option<&Self>) -> Self {
        let latest = earlier
            .map(|earlier| earlier.latest.clone())
            .unwrap_or_default();
        Self {
            original,
            current: Mutex::default(),
            latest,
        }
    }

    /// Brings the layout at `location` up to date, and gives what there is to say of it. `None` if
    /// it was current.
    pub fn compile(
        &self,
        family: &Family,
        location: &[f64],
        on_start: &dyn Fn(),
    ) -> Option<Vec<String>> {
        let part = part(family, location);
        let mut current = locked(&self.current);
        if !current.insert(part.clone()) {
            return None;
        }
        let copy = self.original.copy(family, location);
        let mut hasher = DefaultHasher::new();
        copy.hash(&mut hasher);
        let fingerprint = hasher.finish();
        if locked(&self.latest)
            .get(&part)
            .is_some_and(|latest| latest.fingerprint == fingerprint)
        {
            return None;
        }
        on_start();
        let (font, messages) = match copy.and_then(|copy| fontc::compile(&copy)) {
            Ok((font, warnings)) => (Some(font), warnings),
            Err(cause) => (
                None,
                vec![format!(
                    "text is kerned, but set without features and mark anchors: {cause}"
                )],
            ),
        };
        locked(&self.latest).insert(part, Compiled { fingerprint, font });
        Some(
            messages
                .iter()
                .map(|message| arcglyph::internal::wording::printable(message))
                .collect(),
        )
    }

    /// The same for every part of the source.
    pub fn compile_all(&self, family: &Family, on_start: &dyn Fn()) -> Option<Vec<String>> {
        let masters = family
            .styles
            .iter()
            .map(|style| &family.space.masters[style.master]);
        let said = masters.filter_map(|master| self.compile(family, &master.location, on_start));
        let mut messages = said.reduce(|all, more| [all, more].concat())?;
        messages.dedup();
        Some(messages)
    }

    /// The layout that was last compiled. It may be of an earlier save, so glyphs go by name.
    pub fn latest(&self, family: &Family, location: &[f64]) -> Option<CompiledLayout> {
        let font = locked(&self.latest)
            .get(&part(family, location))?
            .font
            .clone()?;
        let tags = family.space.axes.iter().map(|axis| axis.tag.as_str());
        let settings = tags
            .zip(family.space.user_location(location))
            .filter(|(tag, _)| font.axis(tag).is_ok());
        let font = font.at_location(&settings.collect::<Vec<_>>()).ok()?;
        let own = |glyph| {
            let name = font.glyph_name(glyph)?;
            let name = if family.container == arcglyph::Container::Glyphs {
                without_bracket(name)
            } else {
                name
            };
            Some(GlyphId(
                family.alternate(*family.index.get(name)?, location) as u16,
            ))
        };
        let glyphs = font
            .glyph_ids()
            .map(|glyph| own(glyph).unwrap_or(GlyphId::NOTDEF))
            .collect();
        Some(CompiledLayout { font, glyphs })
    }
}
