//! Text that a font can set: samples, paragraphs and spacing strings in the scripts that it covers.

mod accents;
mod features;
mod scripts;

use arcglyph::Font;
use arcglyph::text::Direction;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(crate) use self::accents::{accented, on_a_base};
pub(crate) use self::features::is_a_choice;
pub use self::features::{NO_KERNING, is_on_by_default, language_of_tag, script_of_tag};
use self::scripts::{LATIN, SCRIPTS, Script};

/// What is kerned with the letters of any script.
const PUNCTUATION: &str = ".,-’“”()/،";

/// The built-in font, DejaVu Sans, which labels are set in.
pub fn font_bytes() -> &'static [u8] {
    dejavu::sans::regular()
}

pub(crate) fn label_font() -> Font<'static> {
    Font::from_owned(font_bytes(), 0).expect("the built-in font is whole")
}

fn covers(font: &Font, text: &str) -> bool {
    text.chars()
        .all(|c| c == ' ' || font.glyph_for(c).is_some())
}

/// The scripts whose sample word the font can set, the likeliest to be its own first.
fn scripts(font: &Font) -> Vec<&'static Script> {
    let mut covered: Vec<_> = SCRIPTS
        .iter()
        .filter(|script| covers(font, &script.cased_for(font, script.word)))
        .collect();
    // Most fonts for another script have Latin too; but one with Cyrillic and Greek as well is,
    // unless it is an East Asian one, a Latin font that grew.
    let has = |name| covered.iter().any(|script| script.name == name);
    if has("Cyrillic") && has("Greek") && !["Japanese", "Chinese", "Korean"].into_iter().any(has) {
        covered.sort_by_key(|script| script.name != LATIN.name);
    }
    covered
}

/// The font's own visible characters: letters first.
fn own_characters(font: &Font) -> Vec<char> {
    let visible = font
        .characters()
        .map(|(c, _)| c)
        .filter(|c| !c.is_control() && !c.is_whitespace());
    let (letters, others): (Vec<_>, Vec<_>) = visible.partition(|c| c.is_alphabetic());
    [letters, others].concat()
}

/// A few words to show the font with.
pub fn word(font: &Font) -> String {
    match scripts(font).first() {
        Some(script) => script.cased_for(font, script.word),
        None => own_characters(font).into_iter().take(14).collect(),
    }
}

/// Running text in each script that the font covers, with the script's name.
pub fn paragraphs(font: &Font) -> Vec<(&'static str, String)> {
    let mut texts: Vec<_> = scripts(font)
        .iter()
        .map(|script| (script.name, script.paragraph_for(font)))
        .collect();
    if texts.is_empty() {
        texts.push(("Own characters", made_up_paragraph(font)));
    }
    texts.retain(|(_, text)| !text.is_empty());
    texts
}

/// The way that a text runs: as its first letter does.
pub fn direction(text: &str) -> Direction {
    // The ranges that Unicode sets aside for right-to-left scripts.
    match text.chars().find(|c| c.is_alphabetic()) {
        Some(
            '\u{590}'..='\u{8FF}'
            | '\u{FB1D}'..='\u{FDFF}'
            | '\u{FE70}'..='\u{FEFF}'
            | '\u{10800}'..='\u{10FFF}'
            | '\u{1E800}'..='\u{1EFFF}',
        ) => Direction::RightToLeft,
        _ => Direction::LeftToRight,
    }
}

/// For a font that covers no script here, or is only begun: its letters in groups.
fn made_up_paragraph(font: &Font) -> String {
    let characters = own_characters(font);
    let letters = characters.iter().take_while(|c| c.is_alphabetic()).count();
    let characters = &characters[..if letters > 0 {
        letters
    } else {
        characters.len()
    }
    .min(80)];
    if characters.is_empty() {
        return String::new();
    }
    // Squares step through the letters without falling into a short pattern.
    let letter = |word: usize, place: usize| {
        characters[(word * 7 + place * (place + word) + word / 3) % characters.len()]
    };
    let word = |index: usize| {
        (0..2 + index * index % 7)
            .map(|place| letter(index, place))
            .collect::<String>()
    };
    (0..60).map(word).collect::<Vec<_>>().join(" ")
}

impl Script {
    /// The text in capitals or in small letters, if the font has only those of the script.
    fn cased_for(&self, font: &Font, text: &str) -> String {
        // Greek capitals drop their accents.
        let capitals = |text: &str| match self.name {
            "Greek" => text
                .to_uppercase()
                .nfd()
                .filter(|&c| !is_combining_mark(c))
                .collect(),
            _ => text.to_uppercase(),
        };
        let cases: [&dyn Fn(&str) -> String; 3] = [&|text| text.to_owned(), &capitals, &|text| {
            text.to_lowercase()
        }];
        let fitting = cases
            .into_iter()
            .find(|case| covers(font, &case(self.word)));
        fitting.unwrap_or(cases[0])(text)
    }
    /// The paragraph, less the words and marks that the font cannot set.
    fn paragraph_for(&self, font: &Font) -> String {
        let kept = |c: &char| c.is_alphabetic() || font.glyph_for(*c).is_some();
        let paragraph = self.cased_for(font, self.paragraph);
        let words = paragraph
            .split(' ')
            .map(|word| word.chars().filter(kept).collect::<String>());
        let words: Vec<_> = words
            .filter(|word| !word.is_empty() && covers(font, word))
            .collect();
        if words.is_empty() {
            self.cased_for(font, self.word)
        } else {
            words.join(" ")
        }
    }
}

/// Each letter between straight and round ones, as in `nnanoaoo`: one text for each set of letters.
pub fn spacing_strings(font: &Font) -> Vec<String> {
    let has = |c: &char| font.glyph_for(*c).is_some();
    let strings = |&(letters, [straight, round]): &(&str, [char; 2])| {
        // A font that is only begun may have just one of the two.
        let straight = [straight, round].into_iter().find(has)?;
        let round = Some(round).filter(has).unwrap_or(straight);
        let string =
            |c| String::from_iter([straight, straight, c, straight, round, c, round, round]);
        Some(
            letters
                .chars()
                .filter(has)
                .map(string)
                .collect::<Vec<_>>()
                .join(" "),
        )
    };
    SCRIPTS
        .iter()
        .flat_map(|script| script.spacing)
        .filter_map(strings)
        .collect()
}

/// For each script that the font covers, its name and the characters whose pairs are worth a look.
pub(crate) fn kerning_characters(font: &Font) -> Vec<(&'static str, Vec<char>)> {
    const MOST_OWN: usize = 64;
    let covered = |letters: &mut dyn Iterator<Item = char>| {
        Vec::from_iter(
            letters
                .chain(PUNCTUATION.chars())
                .filter(|&c| font.glyph_for(c).is_some()),
        )
    };
    let of_script = |script: &Script| {
        let alphabets = script
            .spacing
            .iter()
            .flat_map(|(letters, _)| letters.chars());
        let mut letters = Vec::from_iter(
            alphabets.chain(
                script
                    .paragraph
                    .chars()
                    .filter(|c| c.is_alphabetic() && !is_combining_mark(*c)),
            ),
        );
        letters.sort_unstable();
        letters.dedup();
        (script.name, covered(&mut letters.into_iter()))
    };
    let mut all = Vec::from_iter(scripts(font).into_iter().map(of_script));
    if all.is_empty() {
        let letters = own_characters(font)
            .into_iter()
            .filter(|&c| c.is_alphanumeric() && !is_combining_mark(c));
        all.push(("Own characters", covered(&mut letters.take(MOST_OWN))));
    }
    all
}

/// Whether running text has such a pair: not a capital after a small letter, nor two of punctuation.
pub(crate) fn is_usual_pair([first, second]: [char; 2]) -> bool {
    (first.is_alphanumeric() || second.is_alphanumeric())
        && !(first.is_lowercase() && second.is_uppercase())
}

/// A pair between straight letters of its own kind, where those do not change its shapes.
pub(crate) fn in_context(font: &Font, pair: [char; 2]) -> String {
    let straight = |letter: char| {
        let sets = SCRIPTS
            .iter()
            .filter(|script| script.name != "Arabic")
            .flat_map(|script| script.spacing);
        let mut own = sets.filter(|(letters, _)| letters.contains(letter));
        own.next()
            .map(|(_, [straight, _])| *straight)
            .filter(|&c| font.glyph_for(c).is_some())
    };
    let [before, after] = pair.map(straight);
    before.into_iter().chain(pair).chain(after).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_use_only_what_the_font_covers() {
        let font = Font::from_slice(dejavu::sans::regular(), 0).unwrap();
        let names: Vec<_> = scripts(&font).iter().map(|script| script.name).collect();
        assert_eq!(names, ["Latin", "Arabic", "Hebrew", "Cyrillic", "Greek"]);
        let paragraphs = scripts(&font)
            .into_iter()
            .map(|script| script.paragraph_for(&font));
        for text in paragraphs
            .chain(spacing_strings(&font))
            .chain([made_up_paragraph(&font)])
        {
            assert!(text.len() > 50 && covers(&font, &text), "{text}");
        }
    }
}
