//! What a store stops checking when it is recorded again with other settings.

use std::collections::HashSet;

use super::read::StoredVersion;
use crate::matching::pair;
use crate::settings::Settings;
use crate::version::Version;
use arcglyph::internal::wording::{counted, listed};

const MOST_NAMED: usize = 5;

/// What `store` checks and a record of `font` with the `new` settings would not, as phrases.
pub fn no_longer_checked(
    store: &StoredVersion,
    font: &impl Version,
    new: &Settings,
) -> Vec<String> {
    let (old, before, after) = (store.settings(), store.inventory(), font.inventory());
    let kept: HashSet<_> = new.lines.iter().collect();
    let lines = old.lines.iter().filter(|line| !kept.contains(line));
    let sizes = old
        .font_sizes
        .iter()
        .filter(|size| !new.font_sizes.contains(size));
    let locations = before
        .locations
        .iter()
        .filter(|name| !after.locations.contains(name));
    let wanted = new.pick.wanted();
    let glyphs = pair(&before.entries, &after.entries)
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
    let face = old.face_index.unwrap_or(0);
    if face != new.face_index.unwrap_or(0) {
        losses.push(format!("face {face} (--face-index)"));
    }
    losses
}
