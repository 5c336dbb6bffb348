//! Compares rules by what they do to glyph sequences that are made from the rules themselves.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::compare::{Case, Finding};
use super::kerning::differing_parts;
use super::{Id, Joint, Lookup, Rule, SUBSTITUTION, Set, Slot, grouped, holds, partition};
use crate::font_change::{Example, FontChangeKind, and_like_it, at};

/// The most glyphs, over all sequences, that are tried for one feature.
const MAX_GLYPHS: usize = 4_000_000;

/// Glyphs to try, and which of a rule's alternates to take.
type Trial = (Vec<Id>, usize);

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

/// The sequences for one feature.
struct Trials<'a> {
    case: &'a Case<'a>,
    found: HashSet<Trial>,
    /// How many more glyphs may be tried.
    left: usize,
    /// Glyphs that no set of any rule tells apart have the same class.
    classes: std::collections::BTreeMap<Id, usize>,
    /// For a set, its glyphs that can come up, the plainest first; and one of each class.
    members: HashMap<*const Id, [Vec<Id>; 2]>,
    /// Glyphs to put between the others, as some lookups pass over them.
    interruptions: Vec<Id>,
}

impl<'a> Trials<'a> {
    fn new(case: &'a Case<'a>) -> Self {
        let mut sets = Vec::new();
        for rule in case.rules(0).chain(case.rules(1)) {
            if let Rule::Context {
                before,
                input,
                after,
                ..
            } = rule
            {
                sets.extend([before, input, after].into_iter().flatten());
            }
        }
        let skips = [0, 1].map(|side| {
            Vec::from_iter(
                case.unmatched[side]
                    .iter()
                    .map(|&lookup| &case.engines[side].lookups[lookup].skips),
            )
        });
        let skipped = partition(skips.concat())
            .into_iter()
            .filter(|&(glyph, _)| case.concerns(glyph));
        let interruptions = grouped(skipped.map(|(glyph, class)| (class, glyph)))
            .into_iter()
            .map(|(_, glyphs)| case.plainest(&glyphs));
        // Where every lookup passes over a glyph, it cannot tell them apart.
        let tells = |&glyph: &Id| !skips.iter().flatten().all(|set| holds(set, glyph));
        Self {
            case,
            found: HashSet::new(),
            left: MAX_GLYPHS,
            classes: partition(sets),
            members: HashMap::new(),
            interruptions: interruptions.filter(tells).take(16).collect(),
        }
    }

    fn sorted(&mut self) -> Vec<Trial> {
        let mut trials = Vec::from_iter(self.found.drain());
        trials.sort_unstable_by(|a, b| a.0.len().cmp(&b.0.len()).then_with(|| a.cmp(b)));
        trials
    }

    fn add(&mut self, glyphs: Vec<Id>, choice: usize) {
        self.left = self.left.saturating_sub(glyphs.len());
        if self.left > 0
            && glyphs.iter().all(|&glyph| self.case.concerns(glyph))
            && self.case.can_meet(&glyphs)
        {
            self.found.insert((glyphs, choice));
        }
    }

    fn members(&mut self, set: &Set) -> &[Vec<Id>; 2] {
        self.members.entry(set.as_ptr()).or_insert_with(|| {
            let (roster, mut seen) = (self.case.context.roster, BTreeSet::new());
            let mut all = Vec::from_iter(
                set.iter()
                    .copied()
                    .filter(|&glyph| self.case.concerns(glyph)),
            );
            all.sort_by_cached_key(|&glyph| roster.obscurity(glyph));
            let distinct = all
                .iter()
                .copied()
                .filter(|&glyph| {
                    seen.insert((
                        self.classes.get(&glyph),
                        roster.script(glyph).map(|script| script as u8),
                    ))
                })
                .collect();
            [all, distinct]
        })
    }

    fn add_rule(&mut self, side: usize, rule: &Rule) {
        match rule {
            _ if self.left == 0 => {}
            Rule::Replace { sub, .. } => self.add(sub.clone(), 0),
            Rule::Alternates { sub, from } => {
                (0..from.len()).for_each(|choice| self.add(vec![*sub], choice))
            }
            Rule::Adjust { pos, .. } => self.add(vec![*pos], 0),
            // One pair of a class shows what the lookup passes over.
            Rule::Kern { kern, with } if !self.interruptions.is_empty() => {
                let sets = [kern].into_iter().chain(with.first().map(|(set, _)| set));
                let pair = sets
                    .map(|set| self.members(set)[0].first().copied())
                    .collect::<Option<_>>();
                pair.into_iter().for_each(|pair| self.add(pair, 0));
            }
            Rule::Context {
                before,
                input,
                after,
                apply,
            } => {
                let sets: Vec<_> = before.iter().rev().chain(input).chain(after).collect();
                let acts_at = |place: usize| {
                    apply
                        .iter()
                        .any(|&(index, _)| before.len() + index == place)
                };
                // Each place takes all its glyphs in turn, while the others hold still.
                for (place, set) in sets.iter().enumerate() {
                    for glyph in self.members(set)[usize::from(!acts_at(place))].clone() {
                        self.add_around(&sets, &[glyph], place);
                    }
                }
                // What a called lookup needs of several glyphs at once is not found that way.
                for &(index, lookup) in apply {
                    for rule in self.case.engines[side]
                        .lookups
                        .get(lookup)
                        .iter()
                        .flat_map(|lookup| &lookup.rules)
                    {
                        self.left = self.left.saturating_sub(usize::from(
                            !matches!(rule, Rule::Replace { sub, .. } if sub.len() == 1),
                        ));
                        match rule {
                            Rule::Replace { sub, .. } if sub.len() > 1 => {
                                self.add_around(&sets, sub, before.len() + index)
                            }
                            Rule::Kern { kern, with } => {
                                for (seconds, _) in with {
                                    let places = [(0, kern), (1, seconds)].into_iter();
                                    let within = |(step, set): (usize, &Set)| {
                                        let allowed = sets.get(before.len() + index + step);
                                        set.iter().copied().find(|&glyph| {
                                            allowed.is_none_or(|allowed| holds(allowed, glyph))
                                        })
                                    };
                                    if let Some(pair) =
                                        places.map(within).collect::<Option<Vec<_>>>()
                                    {
                                        self.add_around(&sets, &pair, before.len() + index);
                                    }
                                }
                            }
                            _ => {}
                        }
                    }
                }
            }
            Rule::Kern { .. } | Rule::Mark { .. } | Rule::Base { .. } => {}
        }
    }

    /// One pair for each class of anchors shows what the lookup passes over between the two.
    fn add_attachments(&mut self, rules: &[Rule]) {
        let ends = rules.iter().filter_map(|rule| match *rule {
            Rule::Base {
                base,
                joint: Joint::Mark | Joint::Exit,
                class,
                ..
            } => Some((class, (0, base))),
            Rule::Mark { mark, class, .. } => Some((class, (1, mark))),
            _ => None,
        });
        let case = self.case;
        for (_, ends) in grouped(ends.filter(|(_, (_, glyph))| case.concerns(*glyph))) {
            let plainest = |end| {
                let glyphs = ends
                    .iter()
                    .filter(|&&(own, _)| own == end)
                    .map(|&(_, glyph)| glyph);
                glyphs.min_by_key(|&glyph| case.context.roster.obscurity(glyph))
            };
            if let [Some(base), Some(mark)] = [0, 1].map(plainest) {
                self.add(vec![base, mark], 0);
            }
        }
    }

    /// Tries `glyphs` at `place` among the first glyphs of the other sets, and among their last.
    fn add_around(&mut self, sets: &[&Set], glyphs: &[Id], place: usize) {
        if self.left == 0
            || place >= sets.len()
            || !glyphs
                .iter()
                .zip(&sets[place..])
                .all(|(&glyph, set)| holds(set, glyph))
        {
            return;
        }
        let roster = self.case.context.roster;
        for from_the_end in [false, true] {
            let mut script = glyphs.iter().find_map(|&glyph| roster.script(glyph));
            let mut pick = |set: &&Set| {
                let mut fitting = self.members(set)[1]
                    .iter()
                    .copied()
                    .filter(|&glyph| script.zip(roster.script(glyph)).is_none_or(|(a, b)| a == b));
                let glyph = if from_the_end {
                    fitting.next_back()
                } else {
                    fitting.next()
                }?;
                script = script.or(roster.script(glyph));
                Some(glyph)
            };
            let before = sets[..place]
                .iter()
                .map(&mut pick)
                .collect::<Option<Vec<_>>>();
            let after = sets
                .iter()
                .skip(place + glyphs.len())
                .map(&mut pick)
                .collect::<Option<Vec<_>>>();
            if let Some((before, after)) = before.zip(after) {
                self.add([&before, glyphs, &after].concat(), 0);
            }
        }
    }
}
