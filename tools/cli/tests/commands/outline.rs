//! `outline`.

use serde_json::{Value, json};

use crate::support::{Scratch, column};

fn contours(flags: &str) -> Vec<Vec<Value>> {
    let printed = Scratch::new()
        .ok(&format!("outline sample --text g {flags}"))
        .json();
    serde_json::from_value(printed["glyphs"][0]["contours"].clone()).unwrap()
}

#[test]
fn the_source_is_in_font_units_with_its_closing_line() {
    let printed = Scratch::new()
        .ok("outline @variable.ttf --glyphs A --variations wght=900")
        .json();
    let ends = column(&printed["glyphs"][0]["contours"][0], "to");
    assert_eq!(
        ends,
        json!([[100.0, 500.0], [401.0, 500.0], [401.0, 0.0], [100.0, 0.0]])
    );
}

#[test]
fn each_stage_is_closed_and_has_its_own_kind_of_segment() {
    for (stage, kinds) in [
        ("source", [true, false]),
        ("arcs", [false, true]),
        ("lines", [false, false]),
    ] {
        let contours = contours(&format!("--stage {stage}"));
        assert_eq!(contours.len(), 2);
        for contour in &contours {
            let next = contour.iter().cycle().skip(1);
            assert!(
                contour
                    .iter()
                    .zip(next)
                    .all(|(one, next)| one["to"] == next["from"]),
                "{stage}"
            );
        }
        let has = |key| {
            contours
                .iter()
                .flatten()
                .any(|segment| segment.get(key).is_some())
        };
        assert_eq!([has("controls"), has("sagitta")], kinds, "{stage}");
    }
}

#[test]
fn a_finer_tolerance_takes_more_lines() {
    let count = |tolerance| {
        contours(&format!("--stage lines --tolerance {tolerance}"))
            .concat()
            .len()
    };
    assert!(count(0.1) > 2 * count(1.0));
    Scratch::new().refuses("outline sample --stage lines --tolerance 0", "above zero");
}

#[test]
fn svg_keeps_ids_and_escapes_names() {
    let scratch = Scratch::new();
    scratch.ok("outline @release-1.ttf --gids 3,8 --stage arcs --tolerance 10 -o out.svg");
    let svg = scratch.text("out.svg");
    assert!(
        svg.contains(r#"data-glyph-id="8" data-name="&lt;/script&gt;&lt;b&gt;""#),
        "{svg}"
    );
    // The bowl runs clockwise, which with y up is SVG's sweep flag 0.
    assert!(svg.contains(" 0 0 0 ") && !svg.contains(" 0 0 1 "), "{svg}");
}

#[test]
fn a_broken_glyph_leaves_valid_json() {
    let printed = Scratch::new()
        .run("outline @broken.ttf --gids 3,1")
        .exits(2)
        .says("glyph 3 (B)")
        .json();
    assert_eq!(
        [
            column(&printed["glyphs"], "id"),
            column(&printed["broken"], "id")
        ],
        [json!([1]), json!([3])]
    );
}

#[test]
fn lines_come_by_any_subdivision() {
    let lines = |method| {
        contours(&format!(
            "--stage lines --tolerance 0.1 --subdivision {method}"
        ))
        .concat()
    };
    let [direct, recursive, iterative, fixed] =
        ["direct", "recursive", "iterative", "fixed-point"].map(lines);
    assert_eq!(direct, contours("--stage lines --tolerance 0.1").concat());
    assert_eq!(recursive, iterative);
    assert!(direct.len() < recursive.len() && fixed.len() == recursive.len() && fixed != recursive);
    Scratch::new().refuses("outline sample --subdivision recursive", "--stage lines");
}

#[test]
fn overlaps_are_removed_from_arcs_and_from_lines() {
    let scratch = Scratch::new();
    let count = |flags: &str| {
        let printed = scratch
            .ok(&format!("outline sample --text ç {flags}"))
            .json();
        printed["glyphs"][0]["contours"].as_array().unwrap().len()
    };
    let flags = [
        "--stage arcs",
        "--remove-overlaps",
        "--remove-overlaps --stage lines",
        "--stroke 0.01",
    ];
    assert_eq!(flags.map(count), [2, 1, 1, 2]);
    scratch.refuses(
        "outline sample --remove-overlaps --stage source",
        "--stage arcs",
    );
}

#[test]
fn triangles_are_the_same_in_every_format() {
    let scratch = Scratch::new();
    for ending in ["json", "svg", "obj"] {
        scratch.ok(&format!(
            "outline @plain.ttf --text AB --stage triangles -o mesh.{ending}"
        ));
    }
    let mesh = &scratch.json("mesh.json")["glyphs"][0];
    assert_eq!(
        [&mesh["vertices"], &mesh["triangles"]].map(|list| list.as_array().unwrap().len()),
        [4, 2]
    );
    assert_eq!(scratch.text("mesh.svg").matches('Z').count(), 4);

    let obj = scratch.text("mesh.obj");
    let lines = |start: &'static str| obj.lines().filter_map(move |line| line.strip_prefix(start));
    assert_eq!(
        [
            lines("o ").count(),
            lines("v ").count(),
            lines("f ").count()
        ],
        [2, 8, 4]
    );
    // The second glyph stands after the first, and its faces use its own vertices.
    assert!(lines("v ").any(|vertex| vertex == "800 700 0"), "{obj}");
    assert!(
        lines("f ")
            .skip(2)
            .flat_map(|face| face.split(' '))
            .all(|corner| corner > "5")
    );
    scratch.refuses(
        "outline sample --stage arcs -o mesh.obj",
        "--stage triangles",
    );
}
