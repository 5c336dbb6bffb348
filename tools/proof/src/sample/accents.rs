//! Every letter with each accent that the font can put on it.

use std::collections::BTreeSet;

use arcglyph::Font;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{compose, is_combining_mark};
use unicode_script::{Script, UnicodeScript};

/// Scripts with more letters than this build them of syllables or strokes, and have no accents.
const MOST_BASES: usize = 600;

/// A mark, and each letter with it.
type Row = (char, Vec<String>);

fn is_plain(letter: char) -> bool {
    [letter].into_iter().nfkd().eq([letter])
}

fn belongs(mark: char, script: Script) -> bool {
    let users = mark.script_extension();
    match users.is_inherited() || users.is_common() {
        true => {
            matches!(script, Script::Latin | Script::Greek | Script::Cyrillic)
                && ('\u{300}'..='\u{36F}').contains(&mark)
        }
        false => users.contains_script(script),
    }
}

/// For each script's name, its rows. The script of the font's own sample comes first.
pub(crate) fn accented(font: &Font) -> Vec<(&'static str, Vec<Row>)> {
    let characters = Vec::from_iter(font.characters().map(|(character, _)| character));
    let has = |character: char| font.glyph_for(character).is_some();
    // A font with no combining accents still has those of its precomposed letters.
    let marks = BTreeSet::from_iter(
        characters
            .iter()
            .copied()
            .nfd()
            .filter(|&c| is_combining_mark(c) && c != '\u{34F}'),
    );
    let letters = Vec::from_iter(
        characters
            .iter()
            .copied()
            .filter(|&c| c.is_alphabetic() && !is_combining_mark(c) && is_plain(c)),
    );
    let own = super::word(font);
    let mut scripts = Vec::new();
    for script in own
        .chars()
        .chain(letters.iter().copied())
        .map(|letter| letter.script())
    {
        if !scripts.contains(&script)
            && !matches!(script, Script::Common | Script::Inherited | Script::Unknown)
        {
            scripts.push(script);
        }
    }
    let rows = |script: Script| {
        let bases = Vec::from_iter(
            letters
                .iter()
                .copied()
                .filter(|letter| letter.script() == script),
        );
        let row = |&mark: &char| {
            let takes_it = |&&base: &&char| {
                (has(mark) && belongs(mark, script)) || compose(base, mark).is_some_and(has)
            };
            (
                mark,
                Vec::from_iter(
                    bases
                        .iter()
                        .filter(takes_it)
                        .map(|&base| String::from_iter([base, mark])),
                ),
            )
        };
        // A few letters of a script, such as Ω and π, are symbols.
        let is_alphabet = (10..=MOST_BASES).contains(&bases.len());
        let mut rows = Vec::from_iter(
            marks
                .iter()
                .filter(|_| is_alphabet)
                .map(row)
                .filter(|(_, letters)| !letters.is_empty()),
        );
        // Arabic's vowels lie after its honorifics, which few texts have.
        rows.sort_by_key(|(mark, _)| ('\u{610}'..='\u{61A}').contains(mark));
        (script.full_name(), rows)
    };
    scripts
        .into_iter()
        .map(rows)
        .filter(|(_, rows)| !rows.is_empty())
        .collect()
}

/// The text, after a dotted circle if it starts with a mark, which would land on its neighbour.
pub(crate) fn on_a_base(font: &Font, text: &str) -> String {
    let base = ['◌', '\u{A0}']
        .into_iter()
        .find(|&base| font.glyph_for(base).is_some());
    base.filter(|_| text.starts_with(is_combining_mark))
        .into_iter()
        .chain(text.chars())
        .collect()
}
