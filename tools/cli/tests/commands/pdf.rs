//! PDF files, as bytes. `tools/dev/browser-tests/test_print.py` has an outside reader draw them.

use crate::support::{Outcome, Scratch};

fn dated(scratch: &Scratch, words: &str, epoch: &str) -> Outcome {
    Outcome(
        scratch
            .command(words)
            .env("SOURCE_DATE_EPOCH", epoch)
            .output()
            .unwrap(),
    )
}

#[test]
fn a_proof_is_the_same_from_run_to_run_and_has_its_date_and_paper() {
    let scratch = Scratch::new();
    let proof = |options: &str, epoch| {
        dated(
            &scratch,
            &format!("proof @layout-1.ttf @variable-bold.ttf --format pdf -o - {options}"),
            epoch,
        )
        .exits(0)
    };
    let first = proof("", "86400");
    assert!(first.0.stdout == proof("--jobs 1", "86400").0.stdout);
    assert!(first.0.stdout != proof("", "0").0.stdout);
    assert!(
        first.stdout().contains("(D:19700102000000Z)")
            && first.stdout().contains("/MediaBox [0 0 595.276 841.89]")
    );
    assert!(
        proof("--paper letter", "0")
            .stdout()
            .contains("/MediaBox [0 0 612 792]")
    );
    dated(&scratch, "proof @plain.ttf -o p.pdf", "soon")
        .exits(2)
        .says("SOURCE_DATE_EPOCH");
    scratch.refuses(
        "proof @plain.ttf --paper a4 -o p.html",
        "--paper is for a PDF",
    );
}

#[test]
fn a_sheet_is_one_file_of_all_its_pages() {
    let scratch = Scratch::new();
    scratch.ok("sheet sample --gids 0-9 --columns 2 --rows 2 -o s.pdf");
    assert_eq!(Vec::from_iter(scratch.files("").into_keys()), ["s.pdf"]);
    assert!(String::from_utf8_lossy(&scratch.read("s.pdf")).contains("/Count 3"));
}

#[test]
fn a_glyph_is_stored_once_and_a_long_page_has_larger_units() {
    let scratch = Scratch::new();
    let pdf = scratch
        .ok("render sample abababab --font-size 9000 --format pdf")
        .stdout();
    assert_eq!(pdf.matches("/Subtype /Form").count(), 2);
    assert!(pdf.contains("/UserUnit 4"));
    scratch.refuses("render sample a --mode mono -o a.pdf", "act on pixels");
}
