//! Compares the effective value of every pair, a class at a time.

use std::collections::{BTreeSet, HashMap};

use super::compare::{Case, Finding, blocks, from_key, to_key};
use super::{Id, Rule, Set, Slot, grouped, partition};
use crate::font_change::{Example, FontChangeKind, and_like_it, at, units};
use crate::value::{PARTS, SECOND, Value};

const PART_WORDS: [&str; PARTS] = [
    "",
    "x ",
    "y ",
    "vertical ",
    "second's advance ",
    "second's x ",
    "second's y ",
    "second's vertical ",
];

pub(super) fn compare(case: &Case<'_>) -> Vec<Finding> {
    let (roster, gauge) = (case.context.roster, case.context.gauge);
    let mut rows: Vec<(usize, &[(Set, Value)])> = Vec::new();
    let mut rows_of = HashMap::<Id, Vec<usize>>::new();
    for side in 0..2 {
        for rule in case.rules(side) {
            if let Rule::Kern { kern, with } = rule {
                kern.iter()
                    .for_each(|&first| rows_of.entry(first).or_default().push(rows.len()));
                rows.push((side, with));
            }
        }
    }
    let classes = partition(
        rows.iter()
            .flat_map(|(_, with)| with.iter().map(|(set, _)| set)),
    );
    let seconds = classes
        .into_iter()
        .filter(|&(glyph, _)| case.concerns(glyph));
    let seconds = grouped(seconds.map(|(glyph, class)| ((class, roster.script(glyph)), glyph)));
    let leads: HashMap<_, _> = seconds
        .iter()
        .enumerate()
        .map(|(place, (_, glyphs))| (glyphs[0], place))
        .collect();
    let mut classes_in = HashMap::new();
    for (set, _) in rows.iter().flat_map(|(_, with)| *with) {
        classes_in
            .entry(set.as_ptr())
            .or_insert_with(|| Vec::from_iter(set.iter().filter_map(|glyph| leads.get(glyph))));
    }

    let firsts = BTreeSet::from_iter(
        rows_of
            .keys()
            .copied()
            .filter(|&glyph| case.concerns(glyph)),
    );
    let firsts = grouped(
        firsts
            .into_iter()
            .map(|glyph| ((&rows_of[&glyph], roster.script(glyph)), glyph)),
    );
    let mut cells: Vec<[Vec<&Value>; 2]> = vec![Default::default(); seconds.len()];
    let differences = firsts.into_iter().map(|((places, _), firsts)| {
        for &(side, with) in places.iter().map(|&place| &rows[place]) {
            for (set, value) in with {
                classes_in[&set.as_ptr()]
                    .iter()
                    .for_each(|&&class| cells[class][side].push(value));
            }
        }
        let mut found = Vec::new();
        for (values, (_, glyphs)) in cells.iter_mut().zip(&seconds) {
            let is_same = values[0] == values[1] && (gauge.same_units || values[0].is_empty());
            if !is_same
                && let Some((station, sums)) = gauge
                    .first_difference(|side, weights| weights.sum(values[side].iter().copied()))
                && case.can_meet(&[firsts[0], glyphs[0]])
            {
                found.extend(
                    glyphs
                        .iter()
                        .map(|&glyph| ((station, sums.map(|sum| sum.map(to_key))), glyph)),
                );
            }
            values.iter_mut().for_each(Vec::clear);
        }
        (firsts, found)
    });

    let finding =
        |((station, sums), firsts, seconds): ((usize, [[i64; PARTS]; 2]), Vec<Id>, Set)| {
            let (pair, [old, new]) = (
                [case.plainest(&firsts), case.plainest(&seconds)],
                sums.map(|sum| sum.map(from_key)),
            );
            let position = case.position_of(station);
            let slots = |sum: [f64; PARTS]| {
                let slot = |i: usize| Slot {
                    glyph: pair[i],
                    adjustment: std::array::from_fn(|part| sum[i * SECOND + part]),
                    attached_to: None,
                };
                vec![slot(0), slot(1)]
            };
            let moved = (0..PARTS)
                .map(|part| (old[part] - new[part]).abs())
                .fold(0.0, f64::max);
            Finding {
                kind: FontChangeKind::Kerning,
                message: format!(
                    "{} + {}{}: {}{}",
                    roster.title(pair[0]),
                    roster.title(pair[1]),
                    and_like_it(firsts.len() * seconds.len()),
                    differing_parts(&old, &new),
                    at(position)
                ),
                weight: weight(case, &pair, moved),
                glyphs: [&firsts[..], &seconds].concat(),
                example: Example {
                    spelling: roster.spell(&pair),
                    position: position.clone(),
                    sides: [slots(old), slots(new)],
                    focus: [0..2, 0..2],
                    hinted_at: None,
                },
            }
        };
    blocks(differences).into_iter().map(finding).collect()
}

/// Such as "−66 → 0", or "x 0 → 20, y 5 → 0".
pub(super) fn differing_parts(old: &[f64], new: &[f64]) -> String {
    let parts = PART_WORDS
        .iter()
        .zip(old.iter().zip(new))
        .filter(|(_, (old, new))| to_key(**old) != to_key(**new));
    Vec::from_iter(
        parts.map(|(word, (&old, &new))| format!("{word}{} → {}", units(old), units(new))),
    )
    .join(", ")
}

/// How far glyphs moved, discounted for those that only a feature or a private character brings out.
pub(super) fn weight(case: &Case<'_>, glyphs: &[Id], moved: f64) -> f64 {
    let features = case.context.roster.spell(glyphs).map_or(4, |spelling| {
        spelling.features.len()
            + spelling
                .text
                .chars()
                .filter(|c| ('\u{E000}'..='\u{F8FF}').contains(c))
                .count()
    });
    moved / (1 + 3 * features) as f64
}
