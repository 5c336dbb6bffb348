//! What a store stops checking when it is recorded again with other settings.

use std::collections::HashSet;

use crate::matching::pair;
use crate::settings::Settings;
use crate::version::Inventory;
use arcglyph::internal::wording::{counted, listed};

const MOST_NAMED: usize = 5;

/// What a store with the `old` settings checks and one with the `new` would not, as phrases. A
/// damaged store has no inventory.
pub fn no_longer_checked(
    [old, new]: [&Settings; 2],
    before: Option<&Inventory>,
    after: &Inventory,
) -> Vec<String> {
    let kept: HashSet<_> = new.lines.iter().collect();
    let lines = old.lines.iter().filter(|line| !kept.contains(line));
    let sizes = old
        .font_sizes
        .iter()
        .filter(|size| !new.font_sizes.contains(size));
    let asked = Vec::from_iter(old.at.iter().map(ToString::to_string));
    let locations = before
        .map_or(&asked, |before| &before.locations)
        .iter()
        .filter(|name| !after.locations.contains(name));
    let wanted = new.pick.wanted();
    let glyphs = pair(before.map_or(&[], |before| &before.entries), &after.entries)
        .into_iter()
        .filter_map(|pair| {
            let item = &after.entries[pair.old.and(pair.new)?].item;
            (!wanted.includes(item.as_glyph()?)).then(|| item.to_string())
        });
    let lists: [(_, _, Vec<_>); 4] = [
        (
            "line",
            "--text-file",
            lines.map(|line| format!("\"{line}\"")).collect(),
        ),
        (
            "size",
            "--font-size",
            sizes.map(|size| format!("{size} px")).collect(),
        ),
        ("location", "--at", locations.cloned().collect()),
        ("glyph", "--text, --gids, --glyphs", glyphs.collect()),
    ];
    let mut losses = Vec::new();
    for (noun, flag, lost) in lists.into_iter().filter(|(.., lost)| !lost.is_empty()) {
        losses.push(format!(
            "{} ({flag}): {}",
            counted(lost.len(), noun),
            listed(&lost, MOST_NAMED)
        ));
    }
    if old.shaping != new.shaping && !old.lines.is_empty() && !new.lines.is_empty() {
        losses.push(
            "its lines with the earlier --features, --script, --language and --direction".into(),
        );
    }
    if old.threshold < new.threshold {
        losses.push(format!(
            "changes of under {} levels (--threshold was {})",
            new.threshold, old.threshold
        ));
    }
    if old.tolerance < new.tolerance {
        losses.push(format!(
            "moves of up to {} units (--tolerance was {})",
            new.tolerance, old.tolerance
        ));
    }
    if old.pick.is_all() && !new.pick.is_all() && !old.is_format_1 {
        losses.push("kerning, marks, substitutions, metrics, names, axes and hinting, which need all glyphs".into());
    }
    let face = old.face_index.unwrap_or(0);
    if face != new.face_index.unwrap_or(0) {
        losses.push(format!("face {face} (--face-index)"));
    }
    losses
}
