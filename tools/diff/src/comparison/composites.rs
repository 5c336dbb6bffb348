//! Which composites have changed only because their components have.

use std::collections::HashMap;

use super::{Change, Comparison};
use crate::value::LEAST_TOLERANCE;

impl Comparison<'_> {
    pub(super) fn find_followers(&mut self) {
        let ranks: HashMap<_, _> = self
            .changes
            .iter()
            .enumerate()
            .map(|(rank, change)| (change.new, rank))
            .collect();
        let changed_parts = |change: &Change| {
            Vec::from_iter(
                self.new
                    .parts(change.new)
                    .iter()
                    .filter_map(|part| ranks.get(part).copied()),
            )
        };
        let growth = |change: &Change| change.advance().map(|[old, new]| new - old);
        let only_follows = |change: &Change| {
            let [before, after] = self.entries(change);
            if after.anatomy.recipe == 0
                || before.anatomy.recipe != after.anatomy.recipe
                || before.item.characters() != after.item.characters()
            {
                return false;
            }
            let parts = changed_parts(change)
                .into_iter()
                .map(|rank| &self.changes[rank]);
            let parts = Vec::from_iter(parts.filter(|part| !part.findings.is_empty()));
            let shares_growth = |own: f64| {
                parts
                    .iter()
                    .filter_map(|part| growth(part))
                    .any(|theirs| (own - theirs).abs() < LEAST_TOLERANCE)
            };
            !parts.is_empty() && growth(change).is_none_or(shares_growth)
        };
        let followers: Vec<_> = self.changes.iter().map(only_follows).collect();
        let leader = |(change, &follows): (&Change, &bool)| {
            let own_changes = changed_parts(change)
                .into_iter()
                .filter(|&rank| follows && !followers[rank]);
            own_changes.min().map(|rank| self.changes[rank].new)
        };
        let leaders: Vec<_> = self.changes.iter().zip(&followers).map(leader).collect();
        self.changes
            .iter_mut()
            .zip(leaders)
            .for_each(|(change, leader)| change.follows = leader);
    }

    /// The changes that follow no other, worst first, each with those that follow it.
    pub(crate) fn with_followers(&self) -> Vec<(&Change, Vec<&Change>)> {
        let mut followers = HashMap::<_, Vec<_>>::new();
        for change in &self.changes {
            followers.entry(change.follows).or_default().push(change);
        }
        let leaders = followers.remove(&None).unwrap_or_default().into_iter();
        leaders
            .map(|change| {
                (
                    change,
                    followers.remove(&Some(change.new)).unwrap_or_default(),
                )
            })
            .collect()
    }
}
