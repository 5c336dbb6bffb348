//! Makes the glyph sequences that put a feature's rules to the test.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::compare::Case;
use super::{Id, Joint, Rule, Set, grouped, holds, partition, set_of};

/// The most glyphs, over all sequences, that are tried for one feature.
const MAX_GLYPHS: usize = 4_000_000;

/// How many contexts within contexts are followed.
const MAX_NESTING: usize = 4;

/// Glyphs to try, and which of a rule's alternates to take.
type Trial = (Vec<Id>, usize);

/// The sequences for one feature.
pub(super) struct Trials<'a> {
    case: &'a Case<'a>,
    found: HashSet<Trial>,
    /// How many more glyphs may be tried.
    pub left: usize,
    /// Glyphs that no set of any rule tells apart have the same class.
    classes: BTreeMap<Id, usize>,
    /// For a set, its glyphs that can come up, the plainest first; and one of each class.
    members: HashMap<*const Id, [Vec<Id>; 2]>,
    /// Glyphs to put between the others, as some lookups pass over them.
    pub interruptions: Vec<Id>,
    /// Sets that were made here. `members` knows a set by its address, which must not be reused.
    made: Vec<Set>,
}

impl<'a> Trials<'a> {
    pub fn new(case: &'a Case<'a>) -> Self {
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
            made: Vec::new(),
            interruptions: interruptions.filter(tells).take(16).collect(),
        }
    }

    pub fn sorted(&mut self) -> Vec<Trial> {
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

    pub fn add_rule(&mut self, side: usize, rule: &Rule) {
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
                let sets = Vec::from_iter(before.iter().rev().chain(input).chain(after));
                self.add_context(side, &sets, before.len(), apply, 0);
            }
            Rule::Kern { .. } | Rule::Mark { .. } | Rule::Base { .. } => {}
        }
    }

    /// A context whose input starts at `start` among `sets`, with its calls to other lookups.
    fn add_context(
        &mut self,
        side: usize,
        sets: &[&Set],
        start: usize,
        calls: &[(usize, usize)],
        depth: usize,
    ) {
        let acts_at = |place: usize| calls.iter().any(|&(index, _)| start + index == place);
        // Each place takes all its glyphs in turn, while the others hold still.
        for (place, set) in sets.iter().enumerate() {
            for glyph in self.members(set)[usize::from(!acts_at(place))].clone() {
                self.add_around(sets, &[glyph], place);
            }
        }
        // What a called lookup needs of several glyphs at once is not found that way.
        let lookups = self.case.engines[side].lookups;
        for (place, lookup) in calls
            .iter()
            .filter_map(|&(index, lookup)| Some((start + index, lookups.get(lookup)?)))
        {
            let mut marks = HashMap::new();
            for rule in lookup
                .rules
                .iter()
                .filter(|rule| !matches!(rule, Rule::Replace { sub, .. } if sub.len() == 1))
            {
                self.left = self.left.saturating_sub(1);
                match rule {
                    _ if self.left == 0 => return,
                    Rule::Replace { sub, .. } => self.add_around(sets, sub, place),
                    Rule::Kern { kern, with } => with
                        .iter()
                        .for_each(|(seconds, _)| self.add_pair(sets, [kern, seconds], place)),
                    Rule::Context {
                        before,
                        input,
                        after,
                        apply,
                    } if depth < MAX_NESTING => {
                        let own = Vec::from_iter(before.iter().rev().chain(input).chain(after));
                        if let Some((both, start)) = self.overlay(sets, place, &own, before.len()) {
                            self.add_context(side, &Vec::from_iter(&both), start, apply, depth + 1);
                        }
                    }
                    // A lookup lists each class's marks before its bases.
                    &Rule::Mark { mark, class, .. }
                        if sets.get(place).is_some_and(|set| holds(set, mark)) =>
                    {
                        _ = marks.entry(class).or_insert(mark)
                    }
                    &Rule::Base { base, class, .. } => {
                        if let Some(&mark) = marks.get(&class)
                            && let Some((both, start)) =
                                self.overlay(sets, place, &[&set_of([base]), &set_of([mark])], 1)
                        {
                            self.add_around(&Vec::from_iter(&both), &[base, mark], start - 1);
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    fn add_pair(&mut self, sets: &[&Set], pair: [&Set; 2], place: usize) {
        let within = |step: usize| {
            let allowed = sets.get(place + step);
            pair[step]
                .iter()
                .copied()
                .find(|&glyph| allowed.is_none_or(|allowed| holds(allowed, glyph)))
        };
        if let [Some(first), Some(second)] = [0, 1].map(within) {
            self.add_around(sets, &[first, second], place);
        }
    }

    /// The sets that fit two contexts at once, when `outer[at]` and `inner[own]` are one glyph; and
    /// that glyph's place among them.
    fn overlay(
        &mut self,
        outer: &[&Set],
        at: usize,
        inner: &[&Set],
        own: usize,
    ) -> Option<(Vec<Set>, usize)> {
        let start = at.max(own);
        let length = (start - at + outer.len()).max(start - own + inner.len());
        let both = (0..length).map(|place| {
            let [a, b] = [(outer, at), (inner, own)]
                .map(|(sets, anchor)| sets.get((place + anchor).checked_sub(start)?).copied());
            let Some((a, b)) = a.zip(b) else {
                return a.or(b).cloned();
            };
            self.left = self.left.saturating_sub(1 + a.len().min(b.len()) / 8);
            let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
            Some(set_of(
                few.iter().copied().filter(|&glyph| holds(many, glyph)),
            ))
            .filter(|set| !set.is_empty())
        });
        let both = both.collect::<Option<Vec<_>>>()?;
        self.made.extend(both.iter().cloned());
        Some((both, start))
    }

    /// One pair for each class of anchors shows what the lookup passes over between the two.
    pub fn add_attachments(&mut self, rules: &[Rule]) {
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
