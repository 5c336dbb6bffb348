//! The findings that a project has said are meant.

use anyhow::{Result, anyhow, ensure};
use arcglyph::inspect::FindingKind;
use arcglyph::internal::wording::{listed, printable};

use super::finding::{FINDING_KINDS, kind_named};

/// Lines of a glyph's name and the kinds to silence in it.
#[derive(Clone, Debug, Default)]
pub struct Silences(Vec<(String, Vec<FindingKind>)>);

impl Silences {
    /// What the file is called, where it is looked for.
    pub const FILE_NAME: &str = ".arcglyph-ignore";

    /// Reads lines such as `Q kink, near-metric  # the tail is meant to break`. A `*` in a name
    /// stands for any characters.
    pub fn parse(text: &str) -> Result<Self> {
        let mut lines = Vec::new();
        for (number, line) in (1..).zip(text.replace("\r\n", "\n").split(['\n', '\r'])) {
            let words = line
                .split(|c: char| c.is_whitespace() || c == ',')
                .filter(|word| !word.is_empty());
            // `#17` is what a glyph with no name is called.
            let is_comment = |place: usize, word: &str| {
                word.strip_prefix('#')
                    .is_some_and(|rest| place > 0 || rest.parse::<u16>().is_err())
            };
            let mut words = words
                .enumerate()
                .take_while(|&(place, word)| !is_comment(place, word))
                .map(|(_, word)| word);
            let Some(glyph) = words.next() else { continue };
            let kind = |name: &str| {
                kind_named(&name.to_lowercase()).ok_or_else(|| {
                    let kinds = listed(FINDING_KINDS.map(|(name, _)| name), usize::MAX);
                    anyhow!(
                        "line {number}: \"{}\" is no kind of finding; the kinds are {kinds}",
                        printable(name)
                    )
                })
            };
            let kinds = words.map(kind).collect::<Result<Vec<_>>>()?;
            ensure!(
                !kinds.is_empty(),
                "line {number}: say which kinds to silence, as in \"{} kink\"",
                printable(glyph)
            );
            lines.push((glyph.to_owned(), kinds));
        }
        Ok(Self(lines))
    }

    pub(super) fn cover(&self, glyph: &str, kind: FindingKind) -> bool {
        self.0
            .iter()
            .any(|(pattern, kinds)| kinds.contains(&kind) && fits(pattern, glyph))
    }

    /// The names that fit none of these glyphs.
    pub fn unknown_names(&self, glyphs: &[String]) -> Vec<&str> {
        let names = self.0.iter().map(|(pattern, _)| &**pattern);
        names
            .filter(|pattern| !glyphs.iter().any(|glyph| fits(pattern, glyph)))
            .collect()
    }
}

fn fits(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else {
        return pattern == name;
    };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name
        .strip_prefix(start)
        .and_then(|name| name.strip_suffix(end));
    between
        .and_then(|between| {
            middle
                .split('*')
                .try_fold(between, |left, part| Some(left.split_once(part)?.1))
        })
        .is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_patterns_ids_and_comments_are_read() {
        let silences = Silences::parse(
            "# meant\r\nQ kink, Near-Metric # tail\n\n*.s*c\toverlap\n#17 direction",
        )
        .unwrap();
        let covered = [
            ("Q", FindingKind::NearMetric, true),
            ("Q.alt", FindingKind::Kink, false),
            ("Q", FindingKind::Overlap, false),
            ("a.sc", FindingKind::Overlap, true),
            ("a.sc1", FindingKind::Overlap, false),
            ("#17", FindingKind::Direction, true),
        ];
        for (glyph, kind, expected) in covered {
            assert_eq!(silences.cover(glyph, kind), expected, "{glyph} {kind:?}");
        }
        assert_eq!(
            silences.unknown_names(&["Q".into(), "b.smc".into()]),
            ["#17"]
        );
    }

    #[test]
    fn a_fault_names_its_line() {
        let fault = |text| Silences::parse(text).unwrap_err().to_string();
        assert!(fault("a kink\r\nb knik").starts_with("line 2: \"knik\" is no kind"));
        assert!(fault("a # kink").starts_with("line 1: say which kinds"));
    }
}
