//! Chooses a font for each [grapheme cluster](https://www.unicode.org/reports/tr29/), so that a
//! letter keeps its marks and an [emoji sequence](https://www.unicode.org/reports/tr51/) stays whole.

use alloc::vec::Vec;
use std::collections::HashMap;

use icu_segmenter::GraphemeClusterSegmenter;
use unicode_normalization::UnicodeNormalization;

use super::page::is_invisible;
use super::runs::Run;
use super::shaper::Shaper;
use crate::{Error, Font};

const AS_TEXT: char = '\u{FE0E}';
const AS_EMOJI: char = '\u{FE0F}';

/// The index of a font for each byte of a paragraph. With one font the list is empty.
pub(super) fn choose(
    text: &str,
    fonts: &[Font<'_>],
    shapers: &mut [Shaper<'_>],
) -> Result<Vec<u16>, Error> {
    let mut choices = Vec::new();
    if fonts.len() == 1 {
        return Ok(choices);
    }
    let mut known = HashMap::new();
    for end in GraphemeClusterSegmenter::new().segment_str(text).skip(1) {
        let cluster = &text[choices.len()..end];
        let choice = match known.get(cluster) {
            // A control needs no glyph, and must not end the run that it is in.
            _ if cluster.chars().all(needs_no_glyph) => choices.last().copied().unwrap_or(0),
            Some(&choice) => choice,
            None => {
                let choice = best_font(cluster, fonts, shapers)?;
                *known.entry(cluster).or_insert(choice)
            }
        };
        choices.resize(end, choice);
    }
    Ok(choices)
}

/// The first of the fonts that fall least short.
fn best_font(cluster: &str, fonts: &[Font<'_>], shapers: &mut [Shaper<'_>]) -> Result<u16, Error> {
    let mut best = ([true; 4], 0);
    for (index, (font, shaper)) in (0..=u16::MAX).zip(fonts.iter().zip(shapers)) {
        let mut has_each = cluster
            .chars()
            .filter(|&c| !needs_no_glyph(c))
            .map(|c| has(font, c));
        if has_each.next() != Some(true) {
            continue;
        }
        let lacks_some = !has_each.all(|has| has);
        let falls_apart = is_emoji_sequence(cluster) && !is_one_glyph(cluster, shaper)?;
        let shortfall = [
            false,
            lacks_some,
            falls_apart,
            !suits_selector(cluster, font),
        ];
        best = best.min((shortfall, index));
        if shortfall == [false; 4] {
            break;
        }
    }
    Ok(best.1)
}

/// Whether the shaper can set a character, if need be from its parts or as a space of another width.
fn has(font: &Font<'_>, character: char) -> bool {
    let is_mapped = |c| font.glyph_for(c).is_some();
    is_mapped(character)
        || character.nfd().all(is_mapped)
        || (character.is_whitespace() && is_mapped(' '))
}

fn needs_no_glyph(character: char) -> bool {
    is_invisible(character)
        || matches!(character, '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FEFF}')
}

/// Whether a cluster is several characters that are meant as one picture: a keycap, a flag, a skin
/// tone, or symbols that are joined.
fn is_emoji_sequence(cluster: &str) -> bool {
    let is_sequel = |c| matches!(c, '\u{20E3}' | '\u{1F1E6}'..='\u{1F1FF}' | '\u{1F3FB}'..='\u{1F3FF}' | '\u{E007F}');
    let joins_a_symbol =
        |part: &str| part.starts_with(|c: char| c > '\u{2100}' && !c.is_alphabetic());
    cluster.chars().skip(1).any(is_sequel) || cluster.split('\u{200D}').skip(1).any(joins_a_symbol)
}

fn is_one_glyph(cluster: &str, shaper: &mut Shaper<'_>) -> Result<bool, Error> {
    let whole = 0..cluster.len();
    let glyphs = shaper.shape(cluster, &whole, &Run::plain(whole.clone()))?;
    Ok(glyphs.iter().filter(|glyph| glyph.advance != 0.0).count() == 1)
}

/// Whether a font draws a cluster as its variation selector asks: in colour, or as text.
fn suits_selector(cluster: &str, font: &Font<'_>) -> bool {
    let mut characters = cluster.chars();
    let (Some(base), Some(selector @ (AS_TEXT | AS_EMOJI))) =
        (characters.next(), characters.next())
    else {
        return true;
    };
    let has_color = font
        .glyph_for(base)
        .is_some_and(|glyph| font.has_color(glyph));
    font.glyph_for_variant(base, selector).is_some() || has_color == (selector == AS_EMOJI)
}
