use arcglyph_source::Source;

use crate::support::{Folder, contour, open, triangle};

fn refusal(path: &std::path::Path) -> String {
    Source::open(path).unwrap_err().to_string()
}

#[test]
fn deep_nesting_is_refused() {
    let folder = Folder::new();
    assert!(
        refusal(&folder.ufo("A.ufo", &[("a", &"<a b=\"/>\">".repeat(100_000))]))
            .contains("nesting limit")
    );
    assert!(refusal(&folder.write("A.glyphs", "{a=".repeat(100_000))).contains("nesting limit"));
    let entities = "<!DOCTYPE d [<!ENTITY a \"b\">]><designspace/>";
    assert!(refusal(&folder.write("A.designspace", entities)).contains("DOCTYPE"));
}

#[test]
fn an_oversized_file_or_archive_is_refused_unread() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("A.glyphs"))
        .unwrap()
        .set_len(513 << 20)
        .unwrap();
    assert!(refusal(&folder.path("A.glyphs")).contains("source size limit of 512 MiB"));

    let mut bytes = crate::ufo::zipped(&[
        ("metainfo.plist", b""),
        ("glyphs/contents.plist", b"<plist/>"),
    ]);
    // In the last entry of the zip's directory, the unpacked size is 24 bytes on.
    let entry = bytes
        .windows(4)
        .rposition(|signature| signature == b"PK\x01\x02")
        .unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(200u32 << 20).to_le_bytes());
    assert!(refusal(&folder.write("A.ufoz", bytes)).contains("unpacked size limit"));
}

#[test]
fn a_glyph_past_a_limit_fails_alone() {
    let doubling = (0..40).map(|level| {
        let component = format!("<component base=\"g{}\"/>", level + 1);
        (
            format!("g{level}"),
            format!("<outline>{component}{component}</outline>"),
        )
    });
    let others = [
        ("g40".into(), triangle(9.0)),
        ("far".into(), contour("0 0 line, 1e11 0 line, 0 9 line")),
    ];
    let glyphs: Vec<(String, String)> = doubling.chain(others).collect();
    let glyphs: Vec<_> = glyphs
        .iter()
        .map(|(name, body)| (name.as_str(), body.as_str()))
        .collect();
    let (font, _) = open(&Folder::new().ufo("A.ufo", &glyphs));
    let outline = |name| {
        font.outline(font.glyph_named(name).unwrap())
            .map_err(|error| error.to_string())
    };
    assert!(outline("g0").unwrap_err().contains("component limit"));
    assert!(outline("far").unwrap_err().contains("millions of units"));
    assert!(outline("g38").is_ok());
}

#[test]
fn a_damaged_glyphs_file_never_panics() {
    const WORDS: [&str; 10] = ["0", "-1", "1e11", "3", "o", "q", "r", "a", "_part", "()"];
    let (sample, mut random) = (crate::glyphs::sample(), fastrand::Rng::with_seed(11));
    let pieces: Vec<_> = sample.split_inclusive([' ', ',', ';', '(', ')']).collect();
    let mut readable = 0;
    for _ in 0..2000 {
        let mut pieces: Vec<String> = pieces.iter().map(|&piece| piece.into()).collect();
        for _ in 0..4 {
            let place = random.usize(..pieces.len());
            if let Some(end) = pieces[place].pop() {
                let word = if pieces[place].len() > 1
                    || pieces[place].starts_with(char::is_alphanumeric)
                {
                    WORDS[random.usize(..WORDS.len())]
                } else {
                    &pieces[place]
                };
                pieces[place] = format!("{word}{end}");
            }
        }
        readable += usize::from(arcglyph_source::draw_all_of(&pieces.concat()));
    }
    assert!(readable > 500, "only {readable} got as far as drawing");
}
