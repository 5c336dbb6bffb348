//! The snapshot store, a folder meant for git. `docs/snapshot-format.md` describes its files.

mod format;
mod losses;
mod paging;
mod read;
mod sheet;
mod transaction;
mod write;

use std::collections::HashSet;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use arcglyph::internal::wording::{counted, listed};

pub(crate) use self::format::FORMAT;
use self::read::StoredVersion;
use self::transaction::Folder;
use self::write::{Origin, Plan};
use crate::font_version::FontVersion;
use crate::matching::{Pair, pair, require_some, retain_wanted, select};
use crate::settings::Settings;
use crate::version::Version;
use crate::{Comparison, Error, Input, Options};

/// A folder that records how a font looked, to check later versions against.
///
/// A write that is killed or fills the disk leaves the old store or the new one, whole. Any number
/// of threads and processes may use one store; each waits for a writer to finish.
///
/// ```
/// use arcglyph_diff::{GlyphSelection, Options, Store, arcglyph::Font};
/// # let folder = tempfile::tempdir()?;
///
/// let regular = Font::from_slice(dejavu::sans::regular(), 0)?;
/// let bold = Font::from_slice(dejavu::sans::bold(), 0)?;
/// let store = Store::at(folder.path());
/// store.record(&regular, &Options::new().with_glyphs(GlyphSelection::all().with_text("ab")))?;
///
/// assert!(store.check(&bold, &Options::new())?.has_changes());
/// store.accept(&bold, &Options::new())?;
/// assert!(store.check(&bold, &Options::new())?.passes());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Store {
    folder: PathBuf,
}

/// What [`Store::record`] wrote. It displays as "3 glyphs and 2 lines".
#[derive(Clone, Debug)]
pub struct Recorded {
    glyphs: usize,
    lines: usize,
    faults: Vec<String>,
}

/// A store and a font that is read with the store's settings.
struct Sides<'a> {
    stored: Arc<StoredVersion>,
    font: Arc<FontVersion<'a>>,
    settings: Settings,
    /// The items that the options choose.
    pairs: Vec<Pair>,
}

impl Store {
    /// The store in this folder, which need not exist yet. Nothing is read until it is used.
    pub fn at(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
        }
    }

    /// The face that the store was [recorded with](Options::with_face_index), if one was named.
    ///
    /// # Errors
    ///
    /// There is no store, or its manifest cannot be read.
    pub fn face_index(&self) -> Result<Option<u32>, Error> {
        Ok(Folder::unlocked(&self.folder)
            .manifest()?
            .settings
            .face_index)
    }

    /// Makes a store of the font, or replaces one. It keeps the options for later checks.
    ///
    /// # Errors
    ///
    /// As for [`diff`](crate::diff); also if the folder holds something else, or cannot be written.
    pub fn record<'a>(
        &self,
        font: impl Into<Input<'a>>,
        options: &Options,
    ) -> Result<Recorded, Error> {
        let listener = &options.listener;
        let found = Folder::for_reading(&self.folder, listener);
        if !found.is_vacant() && !found.holds_a_store()? {
            return Err(Error::FolderInUse(self.folder.clone()));
        }
        drop(found);

        let settings = options.fresh_settings()?;
        let font = FontVersion::read(font.into(), &settings, listener)?;
        let entries = &font.inventory().entries;
        let mut pairs = pair(&[], entries);
        select(&mut pairs, &[], entries, &settings.pick, listener)?;
        require_some(&pairs)?;
        // A store that is missing or damaged has nothing to lose.
        let losses = StoredVersion::open(Folder::for_reading(&self.folder, listener))
            .map(|old| losses::no_longer_checked(&old, &font, &settings))
            .unwrap_or_default();

        let (origins, faults) = take_from_font(&font, &pairs);
        let is_line = |origin: &&Origin| matches!(origin, Origin::Font(place) if entries[*place].item.is_line());
        let lines = origins.iter().filter(is_line).count();
        let glyphs = origins.len() - lines;
        let plan = Plan {
            font: &font,
            old: None,
            origins,
            settings: &settings,
            outlines: !options.omits_outlines,
        };
        plan.write(&Folder::for_writing(&self.folder, listener)?, listener)?;
        for loss in losses {
            listener.warn(format!("{} no longer checks {loss}", self.folder.display()));
        }
        Ok(Recorded {
            glyphs,
            lines,
            faults,
        })
    }

    /// Compares the font with the store, which is left as it is.
    ///
    /// # Errors
    ///
    /// As for [`diff`](crate::diff); also if the store is missing or damaged, or was recorded with
    /// other options.
    pub fn check<'a>(
        &self,
        font: impl Into<Input<'a>>,
        options: &Options,
    ) -> Result<Comparison<'a>, Error> {
        let folder = Folder::for_reading(&self.folder, &options.listener);
        let sides = self.pair_with(folder, font.into(), options)?;
        let comparison = sides.compare(options);
        // The caller may accept while it still holds the comparison, and must not wait for itself.
        sides.stored.folder.unlock();
        Ok(comparison)
    }

    /// Takes the font's changes into the store, and returns them: all, or those of the
    /// [chosen glyphs](Options::with_glyphs) and [lines](Options::accepting_lines).
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check); also if the store cannot be written.
    pub fn accept<'a>(
        &self,
        font: impl Into<Input<'a>>,
        options: &Options,
    ) -> Result<Comparison<'a>, Error> {
        let listener = &options.listener;
        // Taking the writer's lock would leave a file in a folder that may not be ours.
        Folder::for_reading(&self.folder, listener).require_a_store()?;
        let folder = Folder::for_writing(&self.folder, listener)?;
        let mut sides = self.pair_with(folder, font.into(), options)?;
        let (old, new) = (sides.stored.inventory(), sides.font.inventory());

        let names_glyphs = !options.glyphs.is_all();
        if names_glyphs || options.accepts_lines {
            sides.pairs.retain(|pair| {
                match pair
                    .new
                    .is_some_and(|place| new.entries[place].item.is_line())
                {
                    true => options.accepts_lines,
                    false => names_glyphs,
                }
            });
        }
        let (mut origins, _) = take_from_font(&sides.font, &sides.pairs);
        let taken: HashSet<_> = sides.pairs.iter().filter_map(|pair| pair.old).collect();
        origins.extend(
            (0..old.entries.len())
                .filter(|place| !taken.contains(place))
                .map(Origin::Store),
        );
        let keeps_old = origins
            .iter()
            .any(|origin| matches!(origin, Origin::Store(_)));
        if keeps_old && (old.locations != new.locations || old.units_per_em != new.units_per_em) {
            return Err(Error::PartialAccept);
        }

        let comparison = sides.compare(options);
        if comparison.has_changes() {
            let plan = Plan {
                font: &*sides.font,
                old: Some(&sides.stored),
                origins,
                settings: sides.stored.settings(),
                outlines: true,
            };
            plan.write(&sides.stored.folder, listener)?;
        }
        sides.stored.folder.unlock();
        Ok(comparison)
    }

    fn pair_with<'a>(
        &self,
        folder: Folder,
        font: Input<'a>,
        options: &Options,
    ) -> Result<Sides<'a>, Error> {
        let stored = StoredVersion::open(folder)?;
        let settings = options.laid_over(stored.settings().clone())?;
        if let Some(flag) = settings.first_difference(stored.settings()) {
            let folder = self.folder.clone();
            return Err(Error::OtherSetting { folder, flag });
        }
        let font = FontVersion::read(font, &settings, &options.listener)?;
        let (old, new) = (&stored.inventory().entries, &font.inventory().entries);

        // A glyph counts as added only if the store would have taken it.
        let (recorded, mut added): (Vec<_>, Vec<_>) = pair(old, new)
            .into_iter()
            .partition(|pair| pair.old.is_some());
        retain_wanted(&mut added, &[], new, &settings.pick);
        let mut pairs = [recorded, added].concat();
        select(&mut pairs, old, new, &options.glyphs, &options.listener)?;
        if !options.glyphs.is_all() {
            self.report_unrecorded(&font, &pairs, options)?;
        }
        require_some(&pairs)?;
        Ok(Sides {
            stored: Arc::new(stored),
            font: Arc::new(font),
            settings,
            pairs,
        })
    }

    /// Names the chosen glyphs that the store was recorded without. If that is all of them, fails.
    fn report_unrecorded(
        &self,
        font: &FontVersion<'_>,
        pairs: &[Pair],
        options: &Options,
    ) -> Result<(), Error> {
        let (entries, wanted) = (&font.inventory().entries, options.glyphs.wanted());
        let covered: HashSet<_> = pairs.iter().filter_map(|pair| pair.new).collect();
        let unrecorded = entries.iter().enumerate().filter(|(place, entry)| {
            entry
                .item
                .as_glyph()
                .is_some_and(|glyph| wanted.includes(glyph))
                && !covered.contains(place)
        });
        let glyphs: Vec<_> = unrecorded
            .map(|(_, entry)| entry.item.to_string())
            .collect();
        if glyphs.is_empty() {
            return Ok(());
        }
        if pairs
            .iter()
            .all(|pair| pair.new.is_some_and(|place| entries[place].item.is_line()))
        {
            let folder = self.folder.clone();
            return Err(Error::NotRecorded { folder, glyphs });
        }
        options.listener.warn(format!(
            "{} was recorded without {}; only the other glyphs are compared",
            self.folder.display(),
            listed(glyphs, 20)
        ));
        Ok(())
    }
}

impl<'a> Sides<'a> {
    fn compare(&self, options: &Options) -> Comparison<'a> {
        let (old, new) = (self.stored.clone(), self.font.clone());
        Comparison::new(
            old,
            new,
            self.settings.clone(),
            &self.pairs,
            &options.listener,
        )
    }
}

impl Recorded {
    /// What was left out, and why: a sentence for each broken item.
    pub fn errors(&self) -> impl ExactSizeIterator<Item = &str> {
        self.faults.iter().map(String::as_str)
    }
}

impl fmt::Display for Recorded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&counted(self.glyphs, "glyph"))?;
        match self.lines {
            0 => Ok(()),
            lines => write!(f, " and {}", counted(lines, "line")),
        }
    }
}

/// The font's side of each pair, and why some cannot be had. A broken glyph keeps its old record.
fn take_from_font(font: &FontVersion<'_>, pairs: &[Pair]) -> (Vec<Origin>, Vec<String>) {
    let inventory = font.inventory();
    let (mut origins, mut faults) = (Vec::new(), Vec::new());
    for (old, new) in pairs.iter().filter_map(|pair| Some((pair.old, pair.new?))) {
        if let Some(fault) = &inventory.entries[new].fault {
            faults.push(format!("{}: {fault}", inventory.label));
            origins.extend(old.map(Origin::Store));
        } else {
            origins.push(Origin::Font(new));
        }
    }
    (origins, faults)
}
