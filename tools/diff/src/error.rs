//! What can stop a comparison or a write.

use std::fmt::{self, Display};
use std::io;
use std::path::PathBuf;

use arcglyph::internal::wording::{described, listed};

/// Why two versions could not be compared, or a store could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A font cannot be set to a location, or cannot shape a line.
    #[error("{label}: {cause}")]
    #[non_exhaustive]
    Font {
        /// What the font is called.
        label: String,
        /// What went wrong.
        cause: arcglyph::Error,
    },
    /// An option is invalid, or names a glyph that does not exist.
    #[error(transparent)]
    Option(#[from] arcglyph::Error),
    /// A chosen glyph id is in neither version.
    #[error("there is no glyph {id}; the last is {last}")]
    #[non_exhaustive]
    NoSuchGlyph {
        /// The id asked for.
        id: arcglyph::GlyphId,
        /// The greatest id that exists.
        last: arcglyph::GlyphId,
    },
    /// Glyphs were chosen only by these characters, and none of them has one.
    #[error("there is no glyph for {}", described(.0))]
    NoGlyphFor(Vec<char>),
    /// No glyph is chosen and there is no text, so the comparison could only pass.
    #[error(
        "there is nothing to compare: the choice of glyphs is empty, and there is no --text-file"
    )]
    NothingToCompare,
    /// The folder holds no store.
    #[error("there is no snapshot store in {}; `arcglyph snapshot record` makes one", .0.display())]
    NoStore(PathBuf),
    /// The folder to record into holds something other than a store.
    #[error("{} exists and is not a snapshot store; choose a new or empty folder", .0.display())]
    FolderInUse(PathBuf),
    /// The store was written by a later version.
    #[error(
        "{} is a snapshot store of format {format}, from a later arcglyph; this version reads up to format {}: upgrade arcglyph",
        folder.display(),
        crate::store::FORMAT
    )]
    #[non_exhaustive]
    LaterFormat {
        /// The store's folder.
        folder: PathBuf,
        /// Its format's number.
        format: u64,
    },
    /// A file of the store is missing or changed.
    #[error(
        "the snapshot store in {} is damaged: {cause}\nRestore it from git, or make it again with `arcglyph snapshot record`.",
        folder.display()
    )]
    #[non_exhaustive]
    Damaged {
        /// The store's folder.
        folder: PathBuf,
        /// Which file, and what is wrong with it.
        cause: String,
    },
    /// An option would draw something other than what the store holds.
    #[error("{} was recorded with another {flag}; leave that out, or record the store again", folder.display())]
    #[non_exhaustive]
    OtherSetting {
        /// The store's folder.
        folder: PathBuf,
        /// The program's flag for the option.
        flag: &'static str,
    },
    /// The store was recorded without any of the chosen glyphs.
    #[error(
        "there is no glyph to compare: {} was recorded without {}; choose others, or record the store again",
        folder.display(),
        listed(glyphs, 20)
    )]
    #[non_exhaustive]
    NotRecorded {
        /// The store's folder.
        folder: PathBuf,
        /// The glyphs' names.
        glyphs: Vec<String>,
    },
    /// Only some changes were to be accepted, but the rest of the store no longer fits the font.
    #[error(
        "the font's axes, named instances or units per em have changed, so no old glyph can be kept: mend any broken glyphs and accept everything"
    )]
    PartialAccept,
    /// The font to upgrade a store from is not the one that the store holds.
    #[error(
        "the font differs from the store in {} ({changes}), and an upgrade would hide that: accept the changes first, or upgrade with the font that was recorded",
        folder.display()
    )]
    #[non_exhaustive]
    UpgradeWouldAccept {
        /// The store's folder.
        folder: PathBuf,
        /// The summary of the differences.
        changes: String,
    },
    /// A page of the store could not be drawn, for this reason.
    #[error("{0}")]
    Drawing(String),
    /// The file system refused.
    #[error("{action}")]
    #[non_exhaustive]
    Io {
        /// What could not be done, and to which file.
        action: String,
        /// The system's reason.
        source: io::Error,
    },
}

impl Error {
    /// For `map_err`.
    pub(crate) fn io(action: impl Display) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io {
            action: action.to_string(),
            source,
        }
    }
}

/// Why one file or one item is of no use. It ends up as words in an [`Error`] or in a report.
#[derive(Debug)]
pub struct Cause(String);

impl Cause {
    pub fn new(words: impl Display) -> Self {
        Self(words.to_string())
    }

    /// Fails with `words` unless `holds`.
    pub fn unless(holds: bool, words: impl Display) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::new(words)) }
    }

    /// For `map_err`: puts `subject` before the cause.
    pub fn about<E: Display>(subject: impl Display) -> impl FnOnce(E) -> Self {
        move |cause| Self(format!("{subject}: {cause}"))
    }
}

impl Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl<E: std::error::Error> From<E> for Cause {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

impl From<Cause> for Error {
    fn from(Cause(words): Cause) -> Self {
        Self::Drawing(words)
    }
}
