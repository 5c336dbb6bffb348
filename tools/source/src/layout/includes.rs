//! The feature files that a source includes.
//!
//! See <https://adobe-type-tools.github.io/afdko/OpenTypeFeatureFileSpecification.html#3>.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::Copy;
use crate::files::Files;
use crate::limits::{MAX_INCLUDES, MAX_NESTING, MAX_SOURCE_SIZE};

/// The included files, each with its own includes pointed at the others' copies. Copying them one
/// for one keeps the lines in the compiler's messages true.
#[derive(Default)]
pub(crate) struct Includes {
    files: Vec<(PathBuf, String)>,
    /// The files being followed, by their places above.
    ancestors: Vec<usize>,
    inlined_bytes: u64,
    /// Why the features cannot be compiled. It does not keep the outlines from being shown.
    fault: Option<String>,
}

const IDLE_TABLES: [&str; 7] = ["head", "hhea", "name", "OS/2", "vhea", "BASE", "STAT"];

fn copy_name(place: usize) -> String {
    format!("include-{place}.fea")
}

impl Includes {
    /// Reads what `code` includes, looking in each of `folders`, and gives the code for the copy.
    pub fn follow(&mut self, code: &str, folders: &[PathBuf], files: &mut Files) -> String {
        let (mut rewritten, mut done) = (String::new(), 0);
        for (piece, range) in pieces(code) {
            rewritten += &code[done..range.start];
            done = range.end;
            let Piece::Include { path, is_in_lookup } = piece else {
                rewritten.extend(code[range].matches('\n'));
                continue;
            };
            let found = self.read(Path::new(&path.trim().replace('\\', "/")), folders, files);
            match found.and_then(|place| self.statement(place, is_in_lookup)) {
                Ok(statement) => rewritten += &statement,
                Err(fault) => drop(self.fault.get_or_insert(fault)),
            }
        }
        rewritten + &code[done..]
    }

    /// What stands in the copy for an `include`. fontc misreads one within a lookup, so there it is
    /// the file's text.
    fn statement(&mut self, place: usize, is_in_lookup: bool) -> Result<String, String> {
        if !is_in_lookup {
            return Ok(format!("include({});", copy_name(place)));
        }
        let text = &self.files[place].1;
        self.inlined_bytes += text.len() as u64;
        if self.inlined_bytes > MAX_SOURCE_SIZE {
            return Err("the includes are over the source size limit".into());
        }
        Ok(format!("{text}\n"))
    }

    fn read(
        &mut self,
        name: &Path,
        folders: &[PathBuf],
        files: &mut Files,
    ) -> Result<usize, String> {
        let including = self
            .ancestors
            .last()
            .map(|&place| self.files[place].0.with_file_name(""));
        let candidates: Vec<_> = folders
            .iter()
            .chain(&including)
            .map(|folder| folder.join(name))
            .collect();
        let Some(path) = candidates.iter().find(|path| path.exists()) else {
            candidates.iter().for_each(|path| files.depend_on(path));
            return Err(format!(
                "the included file {} does not exist",
                name.display()
            ));
        };
        files.depend_on(path);
        if let Some(place) = self.files.iter().position(|(known, _)| known == path) {
            return match self.ancestors.contains(&place) {
                true => Err(format!("{} includes itself", path.display())),
                false => Ok(place),
            };
        } else if self.ancestors.len() >= MAX_NESTING || self.files.len() >= MAX_INCLUDES {
            return Err(format!(
                "the includes are over the limit of {MAX_INCLUDES} files or {MAX_NESTING} levels"
            ));
        }
        let code = files.required(path).map_err(|error| error.to_string())?;
        let place = self.files.len();
        self.files.push((path.clone(), String::new()));
        self.ancestors.push(place);
        self.files[place].1 = self.follow(&code, folders, files);
        self.ancestors.pop();
        Ok(place)
    }

    pub(super) fn add_to(&self, copy: &mut Copy) -> Result<(), String> {
        for (place, (path, code)) in self.files.iter().enumerate() {
            copy.files.insert(copy_name(place), code.clone());
            copy.real_names
                .push((copy_name(place), path.display().to_string()));
        }
        self.fault.clone().map_or(Ok(()), Err)
    }
}

/// What the copy has otherwise than the original.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Piece<'a> {
    Include {
        path: &'a str,
        is_in_lookup: bool,
    },
    /// A `table` block other than `GDEF`. It has no bearing on layout, and fontc refuses an
    /// `include` within one.
    IdleTable,
}

/// Where the pieces are, outside comments and strings.
fn pieces(code: &str) -> Vec<(Piece<'_>, Range<usize>)> {
    let is_in_name = |c: char| c.is_alphanumeric() || "._-@\\/".contains(c);
    let (mut found, mut at) = (Vec::new(), 0);
    // The start of the idle table that is open, and for each open block whether it is a lookup.
    let (mut table, mut blocks) = (None, Vec::new());
    let mut statement_has_lookup = false;
    while let Some(first) = code[at..].chars().next() {
        let rest = &code[at..];
        let past = |end: char| rest[1..].find(end).map_or(rest.len(), |place| place + 2);
        let word = &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())];
        let mut length = word.len().max(first.len_utf8());
        let after = || rest[word.len()..].trim_start();
        match (first, word) {
            ('#', _) => length = past('\n'),
            ('"', _) => length = past('"'),
            (_, "lookup") => statement_has_lookup = true,
            ('{', _) => blocks.push(std::mem::take(&mut statement_has_lookup)),
            ('}', _) => drop(blocks.pop()),
            (';', _) if statement_has_lookup => statement_has_lookup = false,
            (';', _) if blocks.is_empty() => {
                found.extend(table.take().map(|start| (Piece::IdleTable, start..at + 1)))
            }
            (_, "table")
                if blocks.is_empty() && IDLE_TABLES.iter().any(|tag| after().starts_with(tag)) =>
            {
                table = Some(at)
            }
            (_, "include") if table.is_none() && after().starts_with('(') => {
                let Some(end) = rest.find(')') else {
                    break;
                };
                let path = &code[code.len() - after().len() + 1..at + end];
                length = end + 1 + usize::from(rest[end + 1..].starts_with(';'));
                found.push((
                    Piece::Include {
                        path,
                        is_in_lookup: blocks.last() == Some(&true),
                    },
                    at..at + length,
                ));
            }
            _ => {}
        }
        at += length;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_includes_and_idle_tables_are_found() {
        let code = "# include(a.fea)\nname \"include(b)\"; é include (../c d.fea);\nsub x.include by y;\
                    table OS/2 { include(f); } OS/2; table GDEF { } GDEF; lookup a; lookup b { include(e) } b;";
        let found = pieces(code)
            .into_iter()
            .map(|(piece, range)| (piece, &code[range]));
        let include = |path, is_in_lookup| Piece::Include { path, is_in_lookup };
        assert_eq!(
            Vec::from_iter(found),
            [
                (include("../c d.fea", false), "include (../c d.fea);"),
                (Piece::IdleTable, "table OS/2 { include(f); } OS/2;"),
                (include("e", true), "include(e)"),
            ]
        );
    }
}
