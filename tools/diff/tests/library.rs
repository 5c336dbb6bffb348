//! The library as a Rust test uses it. The program's tests cover the comparison itself.

use std::sync::{Arc, Mutex};

use arcglyph_diff::arcglyph::{Font, PixelsPerEm};
use arcglyph_diff::{Error, Event, GlyphSelection, Item, Options, Store, diff};

const TESTDATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata");

fn font(name: &str) -> Font<'static> {
    Font::from_owned(
        std::fs::read(format!("{TESTDATA}/fonts/{name}")).unwrap(),
        0,
    )
    .unwrap()
}

#[test]
fn a_font_is_checked_against_a_store() {
    let store = Store::at(format!("{TESTDATA}/snapshots/format-1"));
    let comparison = store
        .check(&font("release-1.ttf"), &Options::new())
        .unwrap();
    assert!(comparison.passes(), "{comparison}");

    let kerned = store
        .check(&font("release-1-kerned.ttf"), &Options::new())
        .unwrap();
    assert!(
        matches!(Vec::from_iter(kerned.changed())[..], [Item::Line(line)] if line.text() == "Ao")
    );
}

#[test]
fn changed_added_and_removed_glyphs_are_named() {
    let options = Options::new().with_glyphs(GlyphSelection::all().with_text("noz"));
    let comparison = diff(&font("release-1.ttf"), &font("release-2.ttf"), &options).unwrap();
    let items = comparison
        .changed()
        .chain(comparison.added())
        .chain(comparison.removed());
    assert_eq!(Vec::from_iter(items.map(Item::to_string)), ["o", "n", "z"]);
    assert!(
        comparison
            .to_string()
            .contains("1 glyph changed, 1 glyph added, 1 glyph removed")
    );
}

#[test]
fn a_broken_glyph_is_no_change_and_no_pass() {
    let comparison = diff(&font("broken.ttf"), &font("broken.ttf"), &Options::new()).unwrap();
    assert!(!comparison.has_changes() && !comparison.passes());
    assert!(comparison.to_string().contains("glyph 3 (B) is damaged"));
}

#[test]
fn errors_are_typed() {
    let (folder, font) = (tempfile::tempdir().unwrap(), font("release-1.ttf"));
    let (store, options) = (Store::at(folder.path()), Options::new());
    assert!(matches!(
        store.check(&font, &options),
        Err(Error::NoStore(_))
    ));
    let sized = |size| Options::new().with_font_sizes([PixelsPerEm(size)]);
    assert!(matches!(
        store.record(&font, &sized(0.0)),
        Err(Error::Option(_))
    ));

    store.record(&font, &options).unwrap();
    assert!(matches!(
        store.check(&font, &sized(9.0)),
        Err(Error::OtherSetting { .. })
    ));
    std::fs::write(folder.path().join("order.txt"), "").unwrap();
    assert!(matches!(
        store.check(&font, &options),
        Err(Error::Damaged { .. })
    ));
}

#[test]
fn a_kept_comparison_does_not_lock_the_store() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::at(folder.path());
    let options = Options::new().on_event(|event| assert!(!matches!(event, Event::Waiting(_))));
    store.record(&font("release-1.ttf"), &options).unwrap();
    let checked = store.check(&font("release-2.ttf"), &options).unwrap();
    let accepted = store.accept(&font("release-2.ttf"), &options).unwrap();
    assert!(
        store
            .check(&font("release-2.ttf"), &options)
            .unwrap()
            .passes()
    );
    assert_eq!(checked.summary(), accepted.summary());
}

#[test]
fn the_callback_hears_of_progress_and_warnings() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = heard.clone();
    let options = Options::new()
        .with_text("A€")
        .on_event(move |event| match event {
            Event::Progress { done, total, .. } if done == total => {
                log.lock().unwrap().push(total.to_string())
            }
            Event::Warning(warning) => log.lock().unwrap().push(warning.to_owned()),
            _ => {}
        });
    let (folder, font) = (tempfile::tempdir().unwrap(), font("release-1.ttf"));
    Store::at(folder.path()).record(&font, &options).unwrap();

    let heard = heard.lock().unwrap();
    let glyphs = font.glyph_count();
    assert_eq!(
        [&heard[0], &heard[2]],
        [&glyphs.to_string(), &(glyphs + 1).to_string()]
    );
    assert!(heard[1].contains("has no glyph for U+20AC"), "{heard:?}");
}
