//! Compares where each mark lands on each base, and each cursive entry on each exit.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::compare::{Case, Finding, blocks, from_key, to_key};
use super::kerning::weight;
use super::{Id, Joint, Rule, Set, Slot, grouped, holds};
use crate::font_change::{Example, FontChangeKind, and_like_it, at, units};
use crate::value::{Value, Weights, X, Y};

/// A lookup, and a class of marks in it.
type Class = (usize, usize);

/// One side's anchors.
#[derive(Default)]
struct Anchors<'a> {
    /// Each mark's classes, the one that wins first: the last lookup, and its first subtable.
    marks: HashMap<Id, Vec<(Class, &'a Value)>>,
    bases: HashMap<(Id, Joint, Class), &'a Value>,
}

impl<'a> Anchors<'a> {
    fn of(case: &'a Case<'_>, side: usize) -> Self {
        let mut anchors = Self::default();
        for &index in case.lookups[side].iter().rev() {
            let lookup = &case.engines[side].lookups[index];
            for rule in &lookup.rules {
                match *rule {
                    Rule::Mark {
                        mark,
                        class,
                        ref at,
                    } if !holds(&lookup.skips, mark) => anchors
                        .marks
                        .entry(mark)
                        .or_default()
                        .push(((index, class), at)),
                    Rule::Base {
                        base,
                        joint,
                        class,
                        ref at,
                    } => {
                        // A ligature of one component is a base.
                        let joint = if joint == Joint::Component(0) {
                            Joint::Base
                        } else {
                            joint
                        };
                        if !matches!(joint, Joint::Mark | Joint::Exit)
                            || !holds(&lookup.skips, base)
                        {
                            anchors
                                .bases
                                .entry((base, joint, (index, class)))
                                .or_insert(at);
                        }
                    }
                    _ => {}
                }
            }
        }
        anchors
    }

    fn of_mark(&self, mark: Id) -> &[(Class, &'a Value)] {
        self.marks.get(&mark).map_or(&[], Vec::as_slice)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Outcome {
    Lost,
    Gained,
    /// A cursive chain now keeps its other end on the baseline.
    Reversed,
    /// At a station, by so much across and up.
    Moved(usize, [i64; 2]),
}

/// The anchor of the base and that of the mark.
type Attachment<'a> = Option<[&'a Value; 2]>;

fn offset([base, mark]: [&Value; 2], weights: &Weights) -> [f64; 2] {
    let (base, mark) = (weights.of(base), weights.of(mark));
    [X, Y].map(|part| base[part] - mark[part])
}

fn outcome(case: &Case<'_>, attachments: [Attachment<'_>; 2]) -> Option<Outcome> {
    let gauge = case.context.gauge;
    let anchors = match attachments {
        [None, None] => return None,
        [Some(_), None] => return Some(Outcome::Lost),
        [None, Some(_)] => return Some(Outcome::Gained),
        [Some(old), Some(new)] if old == new && gauge.same_units => return None,
        [Some(old), Some(new)] => [old, new],
    };
    let (station, [old, new]) =
        gauge.first_difference(|side, weights| offset(anchors[side], weights))?;
    // Two anchors that each move within the tolerance may add up to more.
    (0..2).find_map(|which| {
        gauge.first_difference(|side, weights| weights.of(anchors[side][which]))
    })?;
    Some(Outcome::Moved(
        station,
        [0, 1].map(|i| to_key(new[i] - old[i])),
    ))
}

pub(super) fn compare(case: &Case<'_>) -> Vec<Finding> {
    let roster = case.context.roster;
    let sides = [0, 1].map(|side| Anchors::of(case, side));
    let marks = BTreeSet::from_iter(
        sides
            .iter()
            .flat_map(|side| side.marks.keys().copied())
            .filter(|&mark| case.concerns(mark)),
    );
    let classes_of = |mark| {
        sides
            .each_ref()
            .map(|side| Vec::from_iter(side.of_mark(mark).iter().map(|&(class, _)| class)))
    };
    let marks = grouped(marks.into_iter().map(|mark| {
        (
            (classes_of(mark), roster.script(mark)),
            (mark, sides.each_ref().map(|side| side.of_mark(mark))),
        )
    }));
    let bases = sides
        .iter()
        .flat_map(|side| side.bases.keys())
        .map(|&(base, joint, _)| (base, joint));
    let bases = BTreeSet::from_iter(bases.filter(|&(base, _)| case.concerns(base)));

    let mut rows = BTreeMap::<Joint, Vec<_>>::new();
    for (base, joint) in bases {
        let mut found = Vec::new();
        for ((classes, _), members) in &marks {
            let winners = [0, 1].map(|side| {
                let anchor =
                    |(place, &class)| Some((place, *sides[side].bases.get(&(base, joint, class))?));
                classes[side].iter().enumerate().find_map(anchor)
            });
            if winners == [None, None] || !case.can_meet(&[base, members[0].0]) {
                continue;
            }
            let [was_backwards, is_backwards] = [0, 1].map(|side| {
                let (lookup, _) = classes[side][winners[side]?.0];
                Some(case.engines[side].lookups[lookup].backwards)
            });
            let is_reversed = was_backwards != is_backwards;
            for (mark, own) in members {
                let attachments = [0, 1].map(|side| {
                    winners[side].map(|(place, anchor): (usize, _)| [anchor, own[side][place].1])
                });
                let outcome =
                    outcome(case, attachments).or(is_reversed.then_some(Outcome::Reversed));
                found.extend(outcome.map(|outcome| (outcome, *mark)));
            }
        }
        rows.entry(joint).or_default().push((vec![base], found));
    }
    let blocks = rows
        .into_iter()
        .flat_map(|(joint, rows)| blocks(rows).into_iter().map(move |block| (joint, block)));
    blocks
        .map(|(joint, block)| finding(case, &sides, joint, block))
        .collect()
}

fn finding(
    case: &Case<'_>,
    sides: &[Anchors<'_>; 2],
    joint: Joint,
    (outcome, bases, marks): (Outcome, Vec<Id>, Set),
) -> Finding {
    // A mark that comes loose is taken to be as plain to see as one that moves this far.
    const LOOSE: f64 = 200.0;
    let (roster, pair) = (
        case.context.roster,
        [case.plainest(&bases), case.plainest(&marks)],
    );
    let (station, moved, words) = match outcome {
        Outcome::Lost => (0, LOOSE, "no longer attaches".into()),
        Outcome::Gained => (0, LOOSE / 2.0, "now attaches".into()),
        Outcome::Reversed => (
            0,
            LOOSE,
            "the other of the two now stays on the baseline".into(),
        ),
        Outcome::Moved(station, by) => {
            let by = by.map(from_key);
            let ways = by
                .iter()
                .zip([["left", "right"], ["down", "up"]])
                .filter(|(by, _)| **by != 0.0);
            let ways = ways.map(|(by, names)| {
                format!("{} {}", units(by.abs()), names[usize::from(*by > 0.0)])
            });
            (
                station,
                by[0].abs().max(by[1].abs()),
                format!("moved {}", Vec::from_iter(ways).join(", ")),
            )
        }
    };
    let slots = |side: usize| {
        let mut slots = pair.map(|glyph| Slot {
            glyph,
            ..Slot::default()
        });
        let anchors =
            |&(class, own)| Some([*sides[side].bases.get(&(pair[0], joint, class))?, own]);
        if let Some(anchors) = sides[side].of_mark(pair[1]).iter().find_map(anchors) {
            let [x, y] = offset(anchors, &case.context.gauge.stations[station].1[side]);
            (slots[1].adjustment, slots[1].attached_to) = ([0.0, x, y, 0.0], Some(0));
        }
        slots.to_vec()
    };
    let how = match joint {
        Joint::Base | Joint::Mark => String::new(),
        Joint::Component(place) => format!(" on component {}", place + 1),
        Joint::Exit => " (cursive)".into(),
    };
    let position = case.position_of(station);
    Finding {
        kind: FontChangeKind::Mark,
        message: format!(
            "{} + {}{how}{}: {words}{}",
            roster.title(pair[0]),
            roster.title(pair[1]),
            and_like_it(bases.len() * marks.len()),
            at(position)
        ),
        weight: weight(case, &pair, moved),
        glyphs: [&bases[..], &marks].concat(),
        example: Example {
            spelling: roster.spell(&pair),
            position: position.clone(),
            sides: [slots(0), slots(1)],
            focus: [1..2, 1..2],
            hinted_at: None,
        },
    }
}
