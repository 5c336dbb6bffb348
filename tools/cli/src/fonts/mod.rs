//! From the FONT argument to an open font.

mod bytes;
mod installed;
pub mod source;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use arcglyph::Font;
use arcglyph::internal::wording::counted;
use arcglyph_diff::Location;

pub use bytes::Access;
use bytes::FontBytes;

use crate::output::protect_input;

/// The name of the built-in font.
const SAMPLE: &str = "sample";

/// A font file's bytes, and where they came from.
#[derive(Debug)]
pub struct FontFile {
    label: String,
    path: Option<PathBuf>,
    bytes: FontBytes,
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
            Ok(found) if !found.is_dir() || source::is_source(name) => {
                (name.to_owned(), Default::default())
            }
            _ if label == SAMPLE => {
                let bytes = FontBytes::new(arcglyph_proof::sample::font_bytes());
                return Ok(Self {
                    label,
                    path: None,
                    bytes,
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
        Self::read_path(label, path, style, access)
    }

    /// Reads the same file again. It is not looked for among the installed families if it is gone.
    pub fn read_again(&self) -> Result<Self> {
        let path = self.path.clone().context("the built-in font has no file")?;
        Self::read_path(
            self.label.clone(),
            path,
            self.style.clone(),
            Access::PrivateCopy,
        )
    }

    fn read_path(
        label: String,
        path: PathBuf,
        style: (u32, Location),
        access: Access,
    ) -> Result<Self> {
        protect_input(&path);
        let bytes = match source::is_source(&path) {
            true => source::compile(&path).map(FontBytes::new),
            false => FontBytes::read(&path, access),
        };
        let bytes = bytes.with_context(|| format!("cannot read {}", path.display()))?;
        Ok(Self {
            label,
            path: Some(path),
            bytes,
            style,
        })
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.as_ref()
    }

    /// Opens a face. As in FreeType and HarfBuzz, the high 16 bits of `index` count named instances
    /// from 1.
    pub fn face(&self, index: Option<u32>) -> Result<LoadedFont> {
        let open = |face| Font::from_owned(self.bytes.clone(), face);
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
    let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
    name.components().count() != 1
        || source::is_source(name)
        || ["ttf", "otf", "ttc", "otc", "woff", "woff2"]
            .iter()
            .any(|&known| extension == known)
}
