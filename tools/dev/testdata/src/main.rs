//! Writes the fonts in `testdata/fonts`: `cargo run -p arcglyph-testdata`.
//!
//! Each font shows a rare feature or a kind of fault. They are put together byte by byte, because
//! font compilers refuse to write most of the faults.

#[macro_use]
mod bytes;
mod container;
mod fonts;
mod sfnt;
mod tables;

use std::path::{Path, PathBuf};
use std::{fs, io};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../testdata/fonts")
}

fn main() -> io::Result<()> {
    fs::create_dir_all(folder())?;
    for (name, data) in fonts::all() {
        fs::write(folder().join(name), data)?;
    }
    Ok(())
}

#[test]
fn the_committed_fonts_are_the_generated_ones() {
    let fonts = fonts::all();
    for (name, data) in &fonts {
        let is_current = fs::read(folder().join(name)).is_ok_and(|file| file == *data);
        assert!(
            is_current,
            "{name} is stale: run `cargo run -p arcglyph-testdata`"
        );
    }
    let files = fs::read_dir(folder()).unwrap().count();
    assert_eq!(
        files,
        fonts.len(),
        "testdata/fonts holds a file that nothing generates"
    );
}
