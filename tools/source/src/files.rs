//! Reads a source's files as text, within the limit on their size.

use std::fs::{self, File};
use std::io::{BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};

use arcglyph::limits::{Limit, MAX_UNPACKED_SIZE};
use zip::ZipArchive;
use zip::result::ZipError;

use crate::Error;
use crate::limits::MAX_SOURCE_SIZE;

pub(crate) struct Files {
    bytes_left: u64,
    /// The files and folders that the source consists of.
    paths: Vec<PathBuf>,
}

impl Files {
    pub fn new(source: &Path) -> Self {
        Self {
            bytes_left: MAX_SOURCE_SIZE,
            paths: vec![source.to_owned()],
        }
    }

    /// Notes a part of the source that may lie outside it.
    pub fn depend_on(&mut self, path: &Path) {
        if !self.paths.iter().any(|known| known == path) {
            self.paths.push(path.to_owned());
        }
    }

    pub fn into_paths(self) -> Vec<PathBuf> {
        self.paths
    }

    pub fn required(&mut self, path: &Path) -> Result<String, Error> {
        self.optional(path)?.ok_or_else(|| no_such_file(path))
    }

    pub fn optional(&mut self, path: &Path) -> Result<Option<String>, Error> {
        open(path)?
            .map(|(file, size)| self.read(path, file, size))
            .transpose()
    }

    fn read(&mut self, path: &Path, file: impl Read, stated_size: u64) -> Result<String, Error> {
        let too_large = || {
            Error::new(
                path,
                format!(
                    "over the source size limit of {} MiB",
                    MAX_SOURCE_SIZE >> 20
                ),
            )
        };
        if stated_size > self.bytes_left {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(stated_size as usize + 1);
        let read = file.take(self.bytes_left + 1).read_to_end(&mut bytes);
        let size = read.map_err(|error| Error::new(path, error))?;
        self.bytes_left = self
            .bytes_left
            .checked_sub(size as u64)
            .ok_or_else(too_large)?;
        Ok(decode(bytes))
    }
}

pub(crate) fn no_such_file(path: &Path) -> Error {
    Error::new(path, "there is no such file")
}

/// The file and its size, if it exists.
fn open(path: &Path) -> Result<Option<(File, u64)>, Error> {
    let fail = |error| Error::new(path, error);
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(fail(error)),
        // Reading a pipe or a device might never end.
        Ok(found) if !found.is_file() => Err(Error::new(path, "it is not a plain file")),
        Ok(found) => Ok(Some((File::open(path).map_err(fail)?, found.len()))),
    }
}

/// Sources are UTF-8. A byte that is not is most likely in a comment, and must not stop the rest.
fn decode(bytes: Vec<u8>) -> String {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    match bytes.as_slice() {
        [0xFF, 0xFE, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    }
}

/// A UFO's folder, on the disk or in a zip archive.
pub(crate) struct Folder {
    pub path: PathBuf,
    archive: Option<Archive>,
}

struct Archive {
    zip: ZipArchive<BufReader<File>>,
    /// The folder within it, with its slash.
    prefix: String,
    bytes_left: u64,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let mut folder = Self {
            path: path.to_owned(),
            archive: None,
        };
        if path.is_dir() {
            return Ok(folder);
        }
        let (file, _) = open(path)?.ok_or_else(|| no_such_file(path))?;
        let zip = ZipArchive::new(BufReader::new(file)).map_err(|error| {
            Error::new(
                path,
                format!("it is neither a folder nor a zipped UFO ({error})"),
            )
        })?;
        // See <https://unifiedfontobject.org/versions/ufo3/#zip-ufo-structure>.
        let prefixes = zip
            .file_names()
            .flatten()
            .filter_map(|name| Some(name.strip_suffix("metainfo.plist")?.to_owned()));
        let prefix = prefixes.min_by_key(String::len);
        folder.archive = Some(Archive {
            prefix: prefix.ok_or_else(|| Error::new(path, "there is no UFO in the archive"))?,
            zip,
            bytes_left: MAX_UNPACKED_SIZE as u64,
        });
        Ok(folder)
    }

    pub fn optional(&mut self, name: &str, files: &mut Files) -> Result<Option<String>, Error> {
        let path = self.path.join(name);
        let Some(archive) = &mut self.archive else {
            return files.optional(&path);
        };
        let entry = match archive.zip.by_name(&format!("{}{name}", archive.prefix)) {
            Err(ZipError::FileNotFound) => return Ok(None),
            other => other.map_err(|error| Error::new(&path, error))?,
        };
        let size = entry.size();
        let too_large = || Error::new(&path, format!("over {}", Limit::UnpackedSize));
        archive.bytes_left = archive.bytes_left.checked_sub(size).ok_or_else(too_large)?;
        // An entry that understates its size is cut off there, and then fails to parse.
        files.read(&path, entry.take(size), size).map(Some)
    }
}
