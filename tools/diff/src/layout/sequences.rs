//! Compares rules by what they do to glyph sequences that are made from the rules themselves.

use std::collections::HashSet;

use super::compare::{Case, Finding};
use super::kerning::differing_parts;
use super::trials::Trials;
use super::{Id, Lookup, Rule, SUBSTITUTION, Slot, grouped};
use crate::font_change::{Example, FontChangeKind, and_like_it, at};

struct Difference {
    input: Vec<Id>,
    choice: usize,
    station: usize,
    results: [Vec<Slot>; 2],
}

/// The findings, and whether every sequence was tried.
pub(super) fn compare(case: &Case<'_>) -> (Vec<Finding>, bool) {
    let mut trials = Trials::new(case);
    for side in 0..2 {
        for &lookup in &case.unmatched[side] {
            let rules = &case.engines[side].lookups[lookup].rules;
            rules.iter().for_each(|rule| trials.add_rule(side, rule));
            trials.add_attachments(rules);
        }
    }
    // Pairs and anchors have comparisons of their own, so what they account for is left out here.
    let is_plain = |lookup: &Lookup| {
        matches!(
            lookup.rules.first(),
            Some(Rule::Kern { .. } | Rule::Mark { .. } | Rule::Base { .. })
        )
    };
    let [plain, others] = [true, false].map(|wanted| {
        [0, 1].map(|side| {
            Vec::from_iter(
                case.lookups[side]
                    .iter()
                    .copied()
                    .filter(|&i| is_plain(&case.engines[side].lookups[i]) == wanted),
            )
        })
    });
    let mut differences = Vec::new();
    let mut lone_glyphs = HashSet::new();
    // The short ones come first: a glyph that differs alone need not be named again in each context.
    for (input, choice) in trials.sorted() {
        if input
            .iter()
            .any(|&glyph| lone_glyphs.contains(&(glyph, choice)))
        {
            continue;
        }
        if let Some(found) = difference(case, &case.lookups, &input, choice) {
            if difference(case, &plain, &input, choice).is_none()
                || difference(case, &others, &input, choice).is_some()
            {
                lone_glyphs.extend((input.len() == 1).then(|| (input[0], choice)));
                differences.push(found);
            }
        } else {
            let mut interrupted = trials
                .interruptions
                .iter()
                .filter(|_| input.len() > 1)
                .flat_map(|&glyph| {
                    let input = &input;
                    (1..input.len())
                        .map(move |place| [&input[..place], &[glyph], &input[place..]].concat())
                });
            let is_own = |longer: &Vec<Id>| {
                case.can_meet(longer)
                    && longer
                        .windows(2)
                        .all(|pair| difference(case, &case.lookups, pair, choice).is_none())
            };
            differences.extend(interrupted.find_map(|longer| {
                difference(case, &case.lookups, &longer, choice).filter(|_| is_own(&longer))
            }));
        }
    }
    let outcome = |found: &Difference| {
        let is_idle = |side: usize| {
            glyphs_of(&found.results[side]) == found.input && case.table == SUBSTITUTION
        };
        (
            found.station,
            !case.is_lone && is_idle(0),
            !case.is_lone && is_idle(1),
        )
    };
    let groups = grouped(
        differences
            .into_iter()
            .map(|found| (outcome(&found), found)),
    );
    (
        groups
            .into_iter()
            .filter_map(|(_, alike)| finding(case, alike))
            .collect(),
        trials.left > 0,
    )
}

fn glyphs_of(slots: &[Slot]) -> Vec<Id> {
    slots.iter().map(|slot| slot.glyph).collect()
}

fn difference(
    case: &Case<'_>,
    lookups: &[Vec<usize>; 2],
    input: &[Id],
    choice: usize,
) -> Option<Difference> {
    let gauge = case.context.gauge;
    let stations = gauge
        .stations
        .iter()
        .enumerate()
        .take(if case.table == SUBSTITUTION {
            1
        } else {
            usize::MAX
        });
    stations.into_iter().find_map(|(station, (_, weights))| {
        let results = [0, 1]
            .map(|side| case.engines[side].run(&lookups[side], input, choice, &weights[side]));
        let is_same = |(old, new): (&Slot, &Slot)| {
            // An attached glyph's offset is made of two anchors, and each has the tolerance.
            let share = if old.attached_to.is_some() { 0.5 } else { 1.0 };
            let moves = old
                .adjustment
                .iter()
                .zip(new.adjustment)
                .any(|(old, new)| gauge.differs(station, old * share, new * share));
            old.glyph == new.glyph && old.attached_to == new.attached_to && !moves
        };
        let differs = results[0].len() != results[1].len()
            || !results[0].iter().zip(&results[1]).all(is_same);
        let station = if case.table == SUBSTITUTION {
            0
        } else {
            station
        };
        differs.then(|| Difference {
            input: input.to_vec(),
            choice,
            station,
            results,
        })
    })
}

fn finding(case: &Case<'_>, alike: Vec<Difference>) -> Option<Finding> {
    let roster = case.context.roster;
    let (count, mut glyphs) = (alike.len(), Vec::new());
    for found in &alike {
        glyphs.extend(
            found
                .results
                .iter()
                .flatten()
                .map(|slot| slot.glyph)
                .chain(found.input.iter().copied()),
        );
    }
    let obscurity = |found: &Difference| {
        (
            found.input.len(),
            found.choice,
            found
                .input
                .iter()
                .map(|&glyph| roster.obscurity(glyph))
                .max(),
        )
    };
    let Difference {
        input,
        choice,
        station,
        results,
    } = alike.into_iter().min_by_key(obscurity)?;
    let titles = |glyphs: &[Id]| match glyphs {
        [] => "nothing".into(),
        _ => Vec::from_iter(glyphs.iter().map(|&glyph| roster.title(glyph))).join(" "),
    };
    let [old, new] = &results;
    let is_same = |(old, new): &(&Slot, &Slot)| {
        (old.glyph, old.adjustment, old.attached_to) == (new.glyph, new.adjustment, new.attached_to)
    };
    let start = old.iter().zip(new).take_while(is_same).count();
    let tail = old[start..]
        .iter()
        .rev()
        .zip(new[start..].iter().rev())
        .take_while(is_same)
        .count();
    let (kind, words) = if case.table == SUBSTITUTION {
        let words = match results.each_ref().map(|slots| glyphs_of(slots)) {
            [old, new] if old == input => format!("now becomes {}", titles(&new)),
            [old, new] if new == input => format!("no longer becomes {}", titles(&old)),
            [old, new] => format!("becomes {}, not {}", titles(&new), titles(&old)),
        };
        let which = if choice > 0 {
            format!(" as alternate {}", choice + 1)
        } else {
            String::new()
        };
        (
            FontChangeKind::Substitution,
            format!(" {words}{which}{}", and_like_it(count)),
        )
    } else {
        let (old, new) = (old.get(start)?, new.get(start)?);
        let kind = if old.attached_to.or(new.attached_to).is_some() {
            FontChangeKind::Mark
        } else {
            FontChangeKind::Kerning
        };
        let subject = if input.len() > 1 {
            roster.title(new.glyph) + " "
        } else {
            String::new()
        };
        let how = match (old.attached_to, new.attached_to) {
            (Some(_), None) => "no longer attaches".into(),
            (before, after) if before != after => "now attaches".into(),
            _ => differing_parts(&old.adjustment, &new.adjustment),
        };
        (kind, format!("{}: {subject}{how}", and_like_it(count)))
    };
    let position = case.position_of(station);
    Some(Finding {
        kind,
        message: format!("{}{words}{}", titles(&input), at(position)),
        glyphs,
        // A whole feature goes before any one rule, and `aalt` only repeats the others.
        weight: if case.feature == "aalt" {
            0.0
        } else {
            count as f64 + if case.is_lone { 1e6 } else { 0.0 }
        },
        example: Example {
            spelling: roster.spell(&input),
            position: position.clone(),
            focus: [start..old.len() - tail, start..new.len() - tail],
            sides: results,
            hinted_at: None,
        },
    })
}
