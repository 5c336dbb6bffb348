//! The snapshot store, a folder meant for git. `docs/snapshot-format.md` describes its files.

mod format_1;
mod format_2;
mod losses;
mod opening;
mod paging;
mod sheet;
mod sides;
mod transaction;

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use arcglyph::internal::wording::{counted, listed};

pub(crate) use self::format_2::FORMAT;
use self::opening::Stored;
use self::sides::Sides;
use self::transaction::Folder;
use crate::event::Listener;
use crate::font_version::FontVersion;
use crate::matching::{Pair, pair, pair_by_meaning, require_some, retain_wanted, select};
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

/// Where a glyph or line of a new store comes from: a place in an inventory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    Font(usize),
    /// Only if the store and the font have the same axes, locations and units per em.
    Store(usize),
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
        Ok(Folder::unlocked(&self.folder).settings()?.face_index)
    }

    /// Whether the store is of format 1, which holds only glyphs and lines, and only at the named
    /// instances. [`upgrade`](Self::upgrade) adds the rest.
    pub fn is_outdated(&self) -> bool {
        Folder::unlocked(&self.folder)
            .format()
            .is_some_and(|format| format < FORMAT)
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
        let found = Folder::for_reading(&self.folder, listener);
        let losses = match found.settings() {
            Ok(old) => {
                let before = Stored::open(found).ok().map(|stored| stored.version());
                losses::no_longer_checked(
                    [&old, &settings],
                    before.as_ref().map(|version| version.inventory()),
                    font.inventory(),
                )
            }
            Err(Error::Damaged { .. }) => {
                drop(found);
                vec!["any lines, sizes or locations that are not given again: its old settings cannot be read".into()]
            }
            Err(_) => {
                drop(found);
                Vec::new()
            }
        };
        let folder = Folder::for_writing(&self.folder, listener)?;
        let recorded = write_afresh(
            &folder,
            &font,
            &pairs,
            &settings,
            !options.omits_outlines,
            listener,
        )?;
        for loss in losses {
            listener.warn(format!("{} no longer checks {loss}", self.folder.display()));
        }
        Ok(recorded)
    }

    /// Records an [outdated](Self::is_outdated) store again in the current format, with the settings
    /// that it has. Returns `None` if it is current already.
    ///
    /// # Errors
    ///
    /// As for [`accept`](Self::accept); also if the font does not pass the old store's check.
    pub fn upgrade<'a>(
        &self,
        font: impl Into<Input<'a>>,
        options: &Options,
    ) -> Result<Option<Recorded>, Error> {
        let (input, listener) = (font.into(), &options.listener);
        let sides = self.pair_with(self.lock_for_writing(listener)?, input.clone(), options)?;
        let Stored::Format1(old) = &sides.stored else {
            return Ok(None);
        };
        let comparison = sides.compare(&sides.covered, false, listener);
        if !comparison.passes() {
            let changes = comparison
                .errors()
                .next()
                .map_or_else(|| comparison.summary(), String::from);
            return Err(Error::UpgradeWouldAccept {
                folder: self.folder.clone(),
                changes,
            });
        }
        let settings = Settings {
            is_format_1: false,
            ignores_colors: false,
            ..sides.settings.clone()
        };
        let font = FontVersion::read(input, &settings, listener)?;
        write_afresh(
            &old.folder,
            &font,
            &sides.covered,
            &settings,
            old.manifest.outlines,
            listener,
        )
        .map(Some)
    }

    fn lock_for_writing(&self, listener: &Listener) -> Result<Folder, Error> {
        // Taking the writer's lock would leave a file in a folder that may not be ours.
        Folder::for_reading(&self.folder, listener).require_a_store()?;
        Folder::for_writing(&self.folder, listener)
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
        let comparison = sides.compare(&sides.pairs, options.glyphs.is_all(), &options.listener);
        // The caller may accept while it still holds the comparison, and must not wait for itself.
        sides.stored.folder().unlock();
        Ok(comparison)
    }

    /// Takes the font's changes into the store, and returns them: all, or those of the
    /// [chosen glyphs](Options::with_glyphs) with the composites that follow them, of the
    /// [lines](Options::accepting_lines) and of the [font](Options::accepting_font_changes). Sheets
    /// that a merge has left behind are drawn again.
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
        let sides = self.pair_with(self.lock_for_writing(listener)?, font.into(), options)?;
        let stored = sides.stored.version();
        let (old, new) = (stored.inventory(), sides.font.inventory());

        let is_partial =
            !options.glyphs.is_all() || options.accepts_lines || options.accepts_font_changes;
        let mut pairs = if is_partial {
            sides.chosen(options)
        } else {
            sides.pairs.clone()
        };
        let takes_facts = !is_partial || options.accepts_font_changes;
        let comparison = sides.compare(&pairs, takes_facts, listener);
        let is_due = comparison.has_changes() || comparison.not_compared().len() > 0;
        if !is_due {
            pairs.clear();
        }
        let (mut origins, _) = take_from_font(&sides.font, &pairs);
        let taken: HashSet<_> = pairs.iter().filter_map(|pair| pair.old).collect();
        origins.extend(
            (0..old.entries.len())
                .filter(|place| !taken.contains(place))
                .map(Origin::Store),
        );
        let keeps_old = origins
            .iter()
            .any(|origin| matches!(origin, Origin::Store(_)));
        let spaces = [old, new].map(|side| side.facts.as_ref().map(|facts| &facts.space));
        let fits = old.locations == new.locations
            && old.units_per_em == new.units_per_em
            && spaces[0] == spaces[1];
        if keeps_old && !fits && (is_due || is_partial) {
            return Err(Error::PartialAccept);
        }
        match &sides.stored {
            Stored::Format1(old) if is_due => format_1::Plan {
                font: &*sides.font,
                old,
                origins,
            }
            .write(&old.folder, listener)?,
            Stored::Format2(old) if is_due || fits => {
                let is_readable = new
                    .facts
                    .as_ref()
                    .is_some_and(|facts| facts.faults.is_empty());
                let plan = format_2::Plan {
                    font: &sides.font,
                    old: Some(old),
                    predecessors: sides
                        .covered
                        .iter()
                        .filter_map(|pair| pair.new.zip(pair.old))
                        .collect(),
                    origins,
                    settings: &old.manifest.settings,
                    outlines: true,
                    keeps_facts: !(is_due && takes_facts && is_readable),
                };
                plan.write(&old.folder, listener)?;
            }
            _ => {}
        }
        sides.stored.folder().unlock();
        Ok(comparison)
    }

    fn pair_with<'a>(
        &self,
        folder: Folder,
        font: Input<'a>,
        options: &Options,
    ) -> Result<Sides<'a>, Error> {
        let stored = Stored::open(folder)?;
        let mut settings = options.laid_over(stored.settings().clone())?;
        settings.ignores_colors = !stored.version().knows_colors();
        if settings.ignores_colors && font.font.has_images() {
            options.listener.warn(format!(
                "{} holds no colours, so only outlines are compared; record it again to add them",
                self.folder.display()
            ));
        }
        if let Some(flag) = settings.first_difference(stored.settings()) {
            let folder = self.folder.clone();
            return Err(Error::OtherSetting { folder, flag });
        }
        let font = FontVersion::read(font, &settings, &options.listener)?;
        let version = stored.version();
        let (old, new) = (&version.inventory().entries, &font.inventory().entries);
        let all = if settings.is_format_1 {
            pair(old, new)
        } else {
            pair_by_meaning(&*version, &font)
        };

        // A glyph counts as added only if the store would have taken it.
        let (recorded, mut added): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|pair| pair.old.is_some());
        retain_wanted(&mut added, &[], new, &settings.pick);
        let covered = [recorded, added].concat();
        let mut pairs = covered.clone();
        select(&mut pairs, old, new, &options.glyphs, &options.listener)?;
        if !options.glyphs.is_all() {
            self.report_unrecorded(&font, &pairs, options)?;
        }
        require_some(&pairs)?;
        Ok(Sides {
            stored,
            covered,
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

/// Writes a store of the font's side of `pairs`, in the current format.
fn write_afresh(
    folder: &Folder,
    font: &FontVersion<'_>,
    pairs: &[Pair],
    settings: &Settings,
    outlines: bool,
    listener: &Listener,
) -> Result<Recorded, Error> {
    let inventory = font.inventory();
    let (origins, mut faults) = take_from_font(
        font,
        &Vec::from_iter(pairs.iter().map(|&pair| Pair { old: None, ..pair })),
    );
    let unread = inventory
        .facts
        .iter()
        .filter(|_| settings.pick.is_all())
        .flat_map(|facts| &facts.faults);
    faults.extend(unread.map(|fault| format!("{}: {fault}", inventory.label)));
    let is_line = |origin: &&Origin| matches!(origin, Origin::Font(place) if inventory.entries[*place].item.is_line());
    let lines = origins.iter().filter(is_line).count();
    let glyphs = origins.len() - lines;
    let plan = format_2::Plan {
        font,
        old: None,
        predecessors: HashMap::new(),
        origins,
        settings,
        outlines,
        keeps_facts: false,
    };
    plan.write(folder, listener)?;
    Ok(Recorded {
        glyphs,
        lines,
        faults,
    })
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
