//! Reads a UFO, a designspace or a Glyphs file as a [`Font`], with its curves as they are drawn.
//!
//! ```no_run
//! use arcglyph_source::Source;
//!
//! let source = Source::open("MyFamily.glyphs")?;
//! for warning in source.warnings() {
//!     eprintln!("{warning}");
//! }
//! let font = source.font(|warning| eprintln!("{warning}"))?;
//! let bold = font.at_location(&[("wght", 700.0)])?;
//! let outline = bold.outline(bold.glyph_named("be-cy")?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Outlines are neither rounded nor converted, and need no compiler. Text is laid out by rules that
//! the `fontc` program compiles, if it is on the `PATH`; otherwise by the source's advances and
//! kerning. Nothing is ever written in or beside a source.

// `ufo` and `glyphs` each read their files into a `Family`. `draw` makes one glyph of it at one
// location, and `font` serves those to a `Font`. `layout` compiles the rest.
mod axis;
mod blend;
mod draw;
mod error;
mod family;
mod files;
mod font;
mod glyphs;
mod kerning;
mod layout;
pub mod limits;
mod naming;
mod plist;
mod skeleton;
mod space;
mod ufo;
mod xml;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use arcglyph;
use arcglyph::Font;
pub use error::Error;
#[doc(hidden)]
pub use layout::use_fontc;

use self::family::Family;
use self::files::Files;
use self::font::{SourceFont, Waiting};
use self::layout::Layouts;
use self::ufo::GlifCache;

const EXTENSIONS: [&str; 5] = ["ufo", "ufoz", "designspace", "glyphs", "glyphspackage"];

/// Whether a path is named as a source: `.ufo`, `.ufoz`, `.designspace`, `.glyphs` or
/// `.glyphspackage`.
pub fn is_source(path: impl AsRef<Path>) -> bool {
    EXTENSIONS.contains(&extension(path.as_ref()).as_str())
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// A font source, as it was when it was read. A clone is cheap.
#[derive(Clone)]
pub struct Source {
    path: PathBuf,
    family: Arc<Family>,
    layouts: Arc<Layouts>,
    paths: Vec<PathBuf>,
    glifs: Arc<GlifCache>,
}

impl Source {
    /// Reads the source at `path`, whose kind is told by its [name](is_source).
    ///
    /// # Errors
    ///
    /// If a file cannot be read or parsed, or is past a [limit](limits). What is merely unfinished
    /// is among the [warnings](Self::warnings).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(path.as_ref(), None)
    }

    /// Reads the same source again. What has not changed is not parsed or compiled again.
    ///
    /// # Errors
    ///
    /// As for [`Source::open`].
    pub fn reopen(&self) -> Result<Self, Error> {
        Self::read(&self.path, Some(self))
    }

    fn read(path: &Path, earlier: Option<&Self>) -> Result<Self, Error> {
        // This drops the slash that a shell puts after a folder.
        let path = path.components().as_path();
        let mut files = Files::new(path);
        let mut glifs = earlier
            .map(|earlier| (*earlier.glifs).clone())
            .unwrap_or_default();
        let (mut family, original) = match extension(path).as_str() {
            "ufo" | "ufoz" => ufo::read_single(path, &mut files, &mut glifs)?,
            "designspace" => ufo::read_designspace(path, &mut files, &mut glifs)?,
            "glyphs" | "glyphspackage" => glyphs::read(path, &mut files)?,
            _ => {
                let endings = EXTENSIONS.join(", .");
                return Err(Error::new(
                    path,
                    format!("a source's name ends in one of .{endings}"),
                ));
            }
        };
        family.finish().map_err(|cause| Error::new(path, cause))?;
        Ok(Self {
            path: path.to_owned(),
            family: Arc::new(family),
            layouts: Arc::new(Layouts::new(
                original,
                earlier.map(|earlier| &*earlier.layouts),
            )),
            paths: files.into_paths(),
            glifs: Arc::new(glifs),
        })
    }

    /// What is unfinished or amiss, such as a missing master, each in one line.
    pub fn warnings(&self) -> &[String] {
        &self.family.warnings
    }

    /// The files and folders that the source consists of, those that it names and lacks included.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// The source as a font, at its default location.
    ///
    /// Its layout is compiled when text is first set, or its features are asked for. `warn` then
    /// gets the compiler's warnings, or one line that says what is left out and why.
    ///
    /// # Errors
    ///
    /// If the source is past one of a font's [limits](arcglyph::limits).
    pub fn font(
        &self,
        warn: impl Fn(&str) + Send + Sync + 'static,
    ) -> Result<Font<'static>, Error> {
        self.font_that(Waiting::Compiles, Box::new(warn))
    }

    /// A font that never waits for the compiler. It has the layout that was last compiled for this
    /// source, or for one that it was reopened from.
    #[doc(hidden)]
    pub fn font_at_once(
        &self,
        warn: impl Fn(&str) + Send + Sync + 'static,
    ) -> Result<Font<'static>, Error> {
        self.font_that(Waiting::Never, Box::new(warn))
    }

    /// Brings the layout up to date. Gives what there is to say of it, or `None` if it was current.
    #[doc(hidden)]
    pub fn compile_layout(&self, on_start: &dyn Fn()) -> Option<Vec<String>> {
        self.layouts.compile_all(&self.family, on_start)
    }

    fn font_that(&self, waiting: Waiting, warn: font::Warn) -> Result<Font<'static>, Error> {
        let source = SourceFont::new(self.family.clone(), self.layouts.clone(), waiting, warn);
        let fail = |cause: String| Error::new(&self.path, cause);
        let face = skeleton::face(&self.family).map_err(fail)?;
        face.into_font(source)
            .map_err(|error| fail(error.to_string()))
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("path", &self.path)
            .finish_non_exhaustive()
    }
}

/// Reads the text of a Glyphs file or of a `.glif`, for the fuzz target. Says whether it was the
/// former, in which case every glyph has been drawn.
#[doc(hidden)]
pub fn draw_all_of(text: &str) -> bool {
    let _ = ufo::parse_glif(text);
    let Ok(family) =
        glyphs::read_text(text).and_then(|mut family| family.finish().map(|()| family))
    else {
        return false;
    };
    let middle = family
        .space
        .axes
        .iter()
        .map(|axis| axis.min.midpoint(axis.max) as f32);
    let location = family.space.design_location(&middle.collect::<Vec<_>>());
    for glyph in 0..family.glyphs.len() {
        let _ = family
            .draw(glyph, &location)
            .map(|drawing| drawing.outline());
    }
    true
}
