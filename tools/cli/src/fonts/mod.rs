//! From the FONT argument to an open font.

mod bytes;
mod folder;
mod installed;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use arcglyph::Font;
use arcglyph::internal::wording::counted;
use arcglyph_diff::Location;
use arcglyph_source::{Source, is_source};

pub use bytes::Access;
use bytes::FontBytes;
pub use folder::{compiled_fonts_in, fonts_in, is_folder};

use crate::message;
use crate::output::protect_input;

/// The name of the built-in font.
const SAMPLE: &str = "sample";

/// How many of a source's warnings are printed. A family in the making can have hundreds.
const MOST_WARNINGS: usize = 6;

/// The cause that follows names the file at fault, which may be any of many.
const CANNOT_READ_SOURCE: &str = "cannot read the source";

#[derive(Debug)]
enum Content {
    Compiled(FontBytes),
    Source(Source),
}

/// A font file or a source, and where it came from.
#[derive(Debug)]
pub struct FontFile {
    label: String,
    path: Option<PathBuf>,
    content: Content,
    /// Whether a source's fonts wait for their layout to be compiled.
    waits_for_layout: bool,
    /// The face that is meant unless another is asked for, and where in its design space. An
    /// installed style may be any face of a collection, or an instance of a variable font.
    style: (u32, Location),
}

/// One face, and where it came from.
#[derive(Clone, Debug)]
pub struct LoadedFont {
    pub font: Font<'static>,
    /// What the user called it, for messages.
    pub label: String,
    /// The file. The built-in font has none.
    pub path: Option<PathBuf>,
}

impl FontFile {
    /// Reads the file `name`; failing that, the built-in font or the installed family of that name.
    pub fn read(name: &Path, access: Access) -> Result<Self> {
        let label = name.display().to_string();
        let (path, style) = match name.metadata() {
            Ok(found) if !found.is_dir() || is_source(name) => {
                (name.to_owned(), Default::default())
            }
            _ if label == SAMPLE => {
                let bytes = FontBytes::new(arcglyph_proof::sample::font_bytes());
                return Ok(Self {
                    label,
                    path: None,
                    content: Content::Compiled(bytes),
                    waits_for_layout: true,
                    style: Default::default(),
                });
            }
            Err(error) if error.kind() != ErrorKind::NotFound && is_a_path(name) => {
                return Err(error).context(format!("cannot read {label}"));
            }
            Ok(_) if is_a_path(name) => bail!("{label} is a folder, not a font"),
            Err(_) if is_a_path(name) => bail!("cannot read {label}: there is no such file"),
            Ok(_) => installed::find(&label).context(format!("{label} is a folder, not a font"))?,
            Err(_) => installed::find(&label).context(format!("there is no file {label}"))?,
        };
        let content = match is_source(&path) {
            true => Content::Source(Source::open(&path).context(CANNOT_READ_SOURCE)?),
            false => read_compiled(&path, access)?,
        };
        let file = Self {
            label,
            path: Some(path),
            content,
            waits_for_layout: true,
            style,
        };
        file.paths().iter().for_each(|path| protect_input(path));
        file.print_warnings();
        Ok(file)
    }

    /// Reads the same file again. It is not looked for among the installed families if it is gone.
    pub fn read_again(&self) -> Result<Self> {
        let path = self
            .path
            .as_deref()
            .context("the built-in font has no file")?;
        let content = match &self.content {
            Content::Source(source) => {
                Content::Source(source.reopen().context(CANNOT_READ_SOURCE)?)
            }
            Content::Compiled(_) => read_compiled(path, Access::PrivateCopy)?,
        };
        let file = Self {
            label: self.label.clone(),
            path: self.path.clone(),
            content,
            style: self.style.clone(),
            ..*self
        };
        if file.warnings() != self.warnings() {
            file.print_warnings();
        }
        Ok(file)
    }

    /// Has a source's fonts make do with the layout that was last compiled.
    pub fn without_waiting(self) -> Self {
        Self {
            waits_for_layout: false,
            ..self
        }
    }

    pub fn source(&self) -> Option<&Source> {
        match &self.content {
            Content::Source(source) => Some(source),
            Content::Compiled(_) => None,
        }
    }

    /// Every file and folder that the font is read from.
    pub fn paths(&self) -> &[PathBuf] {
        self.source().map_or(self.path.as_slice(), Source::paths)
    }

    pub fn warnings(&self) -> &[String] {
        self.source().map(Source::warnings).unwrap_or_default()
    }

    fn print_warnings(&self) {
        let warnings = self.warnings();
        warnings
            .iter()
            .take(MOST_WARNINGS)
            .for_each(message::warning);
        if warnings.len() > MOST_WARNINGS {
            let more = warnings.len() - MOST_WARNINGS;
            message::warning(format_args!(
                "and {more} more; `arcglyph info --json` lists them"
            ));
        }
    }

    /// Whether both are compiled fonts, and the same byte for byte.
    pub fn has_same_bytes(&self, other: &Self) -> bool {
        matches!((&self.content, &other.content), (Content::Compiled(a), Content::Compiled(b)) if a.as_ref() == b.as_ref())
    }

    fn open(&self, face: u32) -> Result<Font<'static>> {
        let warn = |warning: &str| message::warning(warning);
        Ok(match &self.content {
            Content::Compiled(bytes) => Font::from_owned(bytes.clone(), face)?,
            Content::Source(_) if face > 0 => {
                bail!("there is no face {face}; a source has only face 0")
            }
            Content::Source(source) if self.waits_for_layout => source.font(warn)?,
            Content::Source(source) => source.font_at_once(warn)?,
        })
    }

    /// Opens a face. As in FreeType and HarfBuzz, the high 16 bits of `index` count named instances
    /// from 1.
    pub fn face(&self, index: Option<u32>) -> Result<LoadedFont> {
        let open = |face| self.open(face);
        let font = || match index {
            None => Ok(self.style.1.apply(&open(self.style.0)?, drop)?),
            Some(index) => at_numbered_instance(open(index & 0xFFFF)?, index >> 16),
        };
        Ok(LoadedFont {
            font: font().context(self.label.clone())?,
            label: self.label.clone(),
            path: self.path.clone(),
        })
    }
}

fn read_compiled(path: &Path, access: Access) -> Result<Content> {
    ensure!(
        path.exists(),
        "cannot read {}: there is no such file",
        path.display()
    );
    let bytes = FontBytes::read(path, access);
    bytes
        .map(Content::Compiled)
        .with_context(|| format!("cannot read {}", path.display()))
}

fn at_numbered_instance(font: Font<'static>, number: u32) -> Result<Font<'static>> {
    let Some(place) = number.checked_sub(1) else {
        return Ok(font);
    };
    let Some(instance) = font.instances().get(place as usize) else {
        let instances = counted(font.instances().len(), "named instance");
        bail!("--face-index asks for instance {number}, and the face has {instances}");
    };
    let tags = font.axes().iter().map(|axis| axis.tag());
    Ok(font.at_location(&Vec::from_iter(tags.zip(instance.values().iter().copied())))?)
}

/// Whether `name` cannot be meant as a family, which spares a search of the system's fonts.
fn is_a_path(name: &Path) -> bool {
    name.components().count() != 1 || is_source(name) || is_named_as_a_font(name)
}

/// How the names of compiled fonts end.
pub const FONT_EXTENSIONS: [&str; 11] = [
    "ttf", "otf", "ttc", "otc", "woff", "woff2", "pfb", "pfa", "t1", "cff", "dfont",
];

pub fn is_named_as_a_font(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    FONT_EXTENSIONS.iter().any(|&known| extension == known)
}
