//! Why a source cannot be read.

use std::path::{Path, PathBuf};

use arcglyph::internal::wording::printable;

/// A file of a source that cannot be read or parsed. It displays as one line that names the file.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", printable(&self.message()))]
pub struct Error {
    path: PathBuf,
    line: Option<usize>,
    cause: String,
}

impl Error {
    pub(crate) fn new(path: &Path, cause: impl ToString) -> Self {
        Self {
            path: path.to_owned(),
            line: None,
            cause: cause.to_string(),
        }
    }

    /// The file at fault. For one within a `.ufoz`, the archive stands as a folder in the path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line at fault, counted from 1, if the file could be read and not parsed.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    fn message(&self) -> String {
        let line = self
            .line
            .map(|line| format!(", line {line}"))
            .unwrap_or_default();
        format!("{}{line}: {}", self.path.display(), self.cause)
    }
}

/// What is wrong with a text, before it is known which file that is.
#[derive(Debug)]
pub(crate) struct Syntax {
    pub line: usize,
    pub cause: String,
}

impl Syntax {
    pub fn at(text: &str, offset: usize, cause: impl ToString) -> Self {
        let before = text.bytes().take(offset);
        Self {
            line: 1 + before.filter(|&byte| byte == b'\n').count(),
            cause: cause.to_string(),
        }
    }

    pub fn in_file(self, path: &Path) -> Error {
        Error {
            line: Some(self.line),
            ..Error::new(path, self.cause)
        }
    }
}
