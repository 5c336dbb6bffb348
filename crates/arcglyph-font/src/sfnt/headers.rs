//! Slips in `head`, `maxp`, `hhea` and `hmtx`.

use alloc::vec::Vec;

use super::directory::Directory;
use super::{long, with_word, word};

/// Offsets in <https://learn.microsoft.com/en-us/typography/opentype/spec/head>.
pub(super) const UNITS_PER_EM_AT: usize = 18;
pub(super) const LOCA_FORMAT_AT: usize = 50;
/// In <https://learn.microsoft.com/en-us/typography/opentype/spec/maxp>.
pub(super) const GLYPH_COUNT_AT: usize = 4;
const MAXP_SIZE: usize = 32;
/// In <https://learn.microsoft.com/en-us/typography/opentype/spec/hhea>.
pub(super) const ADVANCE_COUNT_AT: usize = 34;

pub(super) fn mend(face: &mut Directory<'_>) {
    // Apple's bitmap tables differ from OpenType's only in name.
    for (apple, usual) in [(b"bhed", b"head"), (b"bdat", b"EBDT"), (b"bloc", b"EBLC")] {
        face.rename(apple, usual);
    }
    if let Some(head) = face.get(b"head")
        && let Some(format @ 2..) = word(head, LOCA_FORMAT_AT)
        && face.has(b"loca")
    {
        face.set(b"head", with_word(head, LOCA_FORMAT_AT, 1));
        face.repair(format!(
            "head gives the loca format as {format} where 1 is meant"
        ));
    }
    mend_maxp(face);
    // A font of nothing but bitmaps need not have metrics beside those of its strikes.
    if !face.has(b"hhea") && !face.has(b"glyf") && face.has(b"EBDT") {
        face.set(b"hhea", with_word(&[0, 1], ADVANCE_COUNT_AT, 1));
        face.set(b"hmtx", Vec::new());
    }
}

fn mend_maxp(face: &mut Directory<'_>) {
    const SHORT_VERSION: usize = 0x5000;
    const FULL_VERSION: usize = 0x10000;
    let Some(maxp) = face.get(b"maxp").filter(|maxp| maxp.len() >= 6) else {
        return;
    };
    let fault = match long(maxp, 0) {
        Some(SHORT_VERSION) => return,
        Some(FULL_VERSION) if maxp.len() >= MAXP_SIZE => return,
        Some(FULL_VERSION) => "the maxp table is too short",
        _ => "the maxp table has an unknown version",
    };
    let mut maxp = [&(FULL_VERSION as u32).to_be_bytes(), &maxp[4..]].concat();
    maxp.resize(MAXP_SIZE, 0);
    face.set(b"maxp", maxp);
    face.repair(fault);
}

/// Gives every glyph an entry in `hmtx`. As in FreeType, what is missing is zero. See
/// <https://learn.microsoft.com/en-us/typography/opentype/spec/hmtx>.
pub(super) fn mend_metrics(face: &mut Directory<'_>) {
    let field = |tag, at| word(face.get(tag)?, at);
    let (Some(glyphs @ 1..), Some(stated), Some(hmtx), Some(hhea)) = (
        field(b"maxp", GLYPH_COUNT_AT),
        field(b"hhea", ADVANCE_COUNT_AT),
        face.get(b"hmtx"),
        face.get(b"hhea"),
    ) else {
        return;
    };
    let advances = stated.clamp(1, glyphs);
    let size = 2 * (usize::from(advances) + usize::from(glyphs));
    let fault = match stated {
        0 => "hhea says that no glyph has an advance",
        _ if hmtx.len() < size => "the hmtx table ends before the last glyph",
        _ if hmtx.len() < 4 * usize::from(stated) => {
            "hhea counts more advances than there are glyphs"
        }
        _ => return,
    };
    let (mut hmtx, hhea) = (hmtx.to_vec(), with_word(hhea, ADVANCE_COUNT_AT, advances));
    hmtx.resize(size, 0);
    face.set(b"hmtx", hmtx);
    face.set(b"hhea", hhea);
    face.repair(fault);
}
