//! Findings in the masters of a source and between them.

use serde_json::{Value, json};

use crate::support::{Scratch, column};

/// Nodes as a Glyphs file has them: `l` ends a line, `c` a curve, `o` is a handle, and `s` is smooth.
const STEM: &str = "(100,0,l),(200,0,l),(200,700,l),(100,700,l)";
const DOT: &str = "(400,300,l),(500,300,l),(500,400,l),(400,400,l)";
const LEANING: &str = "(100,0,l),(200,0,l),(203,700,l),(100,700,l)";

fn path(nodes: &str) -> String {
    format!("{{closed=1;nodes=({nodes});}}")
}

fn shapes(all: &[String]) -> String {
    format!("shapes=({});", all.join(","))
}

fn drawn(nodes: &str) -> String {
    shapes(&[path(nodes)])
}

/// A source with masters Light and Bold, and each glyph's layer in both.
fn family(glyphs: &[(&str, [String; 2])]) -> Scratch {
    let glyph = |(name, [light, bold]): &(&str, [String; 2])| {
        format!(
            "{{glyphname=\"{name}\";export={};layers=({{layerId=a;width=600;{light}}},{{layerId=b;width=600;{bold}}});}}",
            u8::from(!name.starts_with('_'))
        )
    };
    let master = |id, name, weight| {
        format!("{{id={id};name={name};axesValues=({weight});metricValues=({{pos=700;}});}}")
    };
    let scratch = Scratch::new();
    scratch.write(
        "F.glyphs",
        format!(
            "{{.formatVersion=3;familyName=F;unitsPerEm=1000;axes=({{name=Weight;tag=wght;}});metrics=({{type=\"cap height\";}});\
             fontMaster=({},{});glyphs=({});}}",
            master("a", "Light", 300),
            master("b", "Bold", 700),
            Vec::from_iter(glyphs.iter().map(glyph)).join(",")
        ),
    );
    scratch
}

fn both(layer: String) -> [String; 2] {
    [layer.clone(), layer]
}

/// Every listed finding, with its glyph's name under `glyph`.
fn findings(scratch: &Scratch, options: &str) -> Value {
    let report = scratch
        .ok(&format!("inspect F.glyphs --json {options}"))
        .json();
    let glyphs = report["glyphs"].as_array().unwrap().iter();
    let all = glyphs.flat_map(|glyph| {
        glyph["findings"]
            .as_array()
            .unwrap()
            .iter()
            .cloned()
            .map(|mut finding| {
                finding["glyph"] = glyph["name"].clone();
                finding
            })
    });
    all.collect()
}

#[track_caller]
fn says(layers: [String; 2], messages: &[&str]) -> Value {
    let found = findings(&family(&[("A", layers)]), "");
    assert_eq!(column(&found, "message"), json!(messages));
    found[0].clone()
}

#[test]
fn a_slip_in_one_outline_names_the_masters_that_have_it() {
    let in_bold = |nodes: &str, message: &str| {
        let found = says(
            [drawn(STEM), drawn(nodes)],
            &[&format!("{message}, in Bold")],
        );
        assert_eq!(
            [&found["masters"], &found["location"]],
            [&json!(["Bold"]), &json!({ "wght": 700.0 })]
        );
    };
    in_bold(LEANING, "line misses the vertical by 3 units");
    in_bold(
        &STEM.replace("700", "699"),
        "node is 1 unit below the cap height",
    );
    in_bold(
        &STEM.replace("(200,0,l)", "(200,0,ls)"),
        "corner of 90° is marked as smooth",
    );

    let in_both =
        |layer: String, message: &str| says(both(layer), &[&format!("{message}, in every master")]);
    in_both(drawn(&format!("(100,0,l),{STEM}")), "node is doubled");
    in_both(
        shapes(&[path(STEM), "{closed=0;nodes=((400,9,l));}".into()]),
        "point is part of no contour",
    );
    in_both(
        drawn("(100,0,l),(100,700,l),(200,700,l),(200,0,l)"),
        "outer contours run clockwise, not anticlockwise",
    );
    in_both(
        drawn("(100,0,l),(200,0,l),(400,200,o),(400,500,o),(200,700,c),(100,700,l)"),
        "curve has no node at its extreme, 150 units past its ends",
    );
    in_both(
        drawn("(100,0,l),(400,0,l),(400,0,o),(400,700,o),(100,700,c)"),
        "handle has no length",
    );
    in_both(
        drawn("(100,0,l),(400,0,l),(400,200,ls),(380,400,o),(300,700,o),(100,700,c)"),
        "join kinks by 5.7°",
    );
}

#[test]
fn what_designers_do_on_purpose_is_no_finding() {
    let none = |layers| says(layers, &[]);
    let taper = "(103,0,l),(197,0,l),(200,700,l),(100,700,l)";
    none(both(drawn(taper)));
    let buried = "(150,100,l),(400,100,l),(400,400,l),(152,400,l)";
    none(both(shapes(&[path(STEM), path(buried)])));
    let doubled_for_the_bold = ["(100,0,l)", "(150,0,l)"]
        .map(|node| drawn(&STEM.replace("(200,0,l)", &format!("{node},(200,0,l)"))));
    none(doubled_for_the_bold);
}

#[test]
fn things_in_another_order_are_worst_halfway() {
    let turned = "(200,0,l),(200,700,l),(100,700,l),(100,0,l)";
    let found = says(
        [drawn(STEM), drawn(turned)],
        &["contour 1 starts 1 node later in Bold than in Light"],
    );
    assert_eq!(
        [
            &found["kind"],
            &found["location"]["wght"],
            &found["masters"]
        ],
        [
            &json!("start-point"),
            &json!(500.0),
            &json!(["Light", "Bold"])
        ]
    );
    let reversed = "(200,700,l),(200,0,l),(100,0,l),(100,700,l)";
    says(
        [drawn(STEM), drawn(reversed)],
        &["contour 1 runs one way in Light, and the other way in Bold"],
    );
    let orders = [[STEM, DOT], [DOT, STEM]].map(|order| shapes(&order.map(path)));
    says(orders, &["contour 1 in Light is contour 2 in Bold"]);

    let dots = [[0, 300], [300, 0]]
        .map(|order| shapes(&order.map(|x| format!("{{ref=dot;pos=({x},0);}}"))));
    let found = findings(&family(&[("dot", both(drawn(DOT))), ("dots", dots)]), "");
    assert_eq!(
        column(&found, "message"),
        json!(["component 1 (dot) in Light is component 2 in Bold"])
    );
}

#[test]
fn an_anchor_that_one_master_lacks_is_named() {
    let anchored = format!("anchors=({{name=top;pos=(150,700);}});{}", drawn(STEM));
    says(
        [drawn(STEM), anchored],
        &["masters do not match: the anchor top is in Bold but not in Light"],
    );
}

#[test]
fn a_join_that_kinks_only_between_masters_is_found_where_it_is_worst() {
    // The diagonal flows into a curve. Its slope and its share of the tangent both differ.
    let flowing = |[x, y]: [i32; 2], [near, far]: [i32; 2]| {
        let (handle, foot) = (
            (400 + far * x, 300 + far * y),
            (400 - near * x, 300 - near * y),
        );
        drawn(&format!(
            "(100,0,l),(900,0,l),(900,700,l),(800,700,l),(750,650,o),({},{},o),(400,300,cs),({},{},l)",
            handle.0, handle.1, foot.0, foot.1
        ))
    };
    let scratch = family(&[("A", [flowing([60, 20], [1, 4]), flowing([20, 60], [4, 1])])]);
    let found = findings(&scratch, "");
    assert_eq!(column(&found, "kind"), json!(["kink"]));
    let angle_at = |weight: f64| {
        findings(&scratch, &format!("--variations wght={weight}"))[0]["amount"]
            .as_f64()
            .unwrap_or(0.0)
    };
    let worst = found[0]["location"]["wght"].as_f64().unwrap();
    assert_eq!(angle_at(worst), found[0]["amount"].as_f64().unwrap());
    assert!(angle_at(worst - 50.0).max(angle_at(worst + 50.0)) < angle_at(worst));
    assert_eq!([angle_at(300.0), angle_at(700.0)], [0.0, 0.0]);
}

#[test]
fn a_bow_that_changes_sides_is_found() {
    let bowed = |x| {
        drawn(&format!(
            "(100,0,l),(200,0,l),({x},230,o),({x},470,o),(200,700,c),(100,700,l)"
        ))
    };
    says(
        [bowed(196), bowed(204)],
        &["edge bows by 3 in Light, but by 3 to the other side in Bold"],
    );
    says([bowed(196), bowed(192)], &[]);
}

#[test]
fn a_finding_is_listed_once_on_the_glyph_that_holds_the_contour() {
    let placed = |name: &str| both(format!("shapes=({{ref=\"{name}\";}});"));
    let low = STEM.replace("(200,0,l)", "(202,0,l)");
    let scratch = family(&[
        ("A", both(drawn(LEANING))),
        ("Aacute", placed("A")),
        ("Acopy", both(shapes(&[path(DOT), path(LEANING)]))),
        ("B", placed("_part")),
        ("_part", both(drawn(&low))),
    ]);
    let found = findings(&scratch, "");
    assert_eq!(
        [column(&found, "glyph"), column(&found, "also_in")],
        [json!(["A", "_part"]), json!([["Acopy"], null])]
    );
}

#[test]
fn the_table_puts_the_most_visible_first() {
    let open = "shapes=({closed=0;nodes=((0,0,l),(50,50,l));});";
    let scratch = family(&[
        ("A", both(drawn(&format!("(100,0,l),{STEM}")))),
        ("B", both(drawn(LEANING))),
        ("C", both(open.into())),
    ]);
    let table = scratch.ok("inspect F.glyphs --findings").stdout();
    assert_eq!(
        Vec::from_iter(table.lines().skip(1).take(3).map(|line| &line[..1])),
        ["C", "B", "A"]
    );
}

#[test]
fn stems_that_all_lean_alike_are_counted_and_one_that_leans_back_is_listed() {
    let names = Vec::from_iter((0..10).map(|place| format!("g{place}")));
    let stem = |width: usize, lean: i32| {
        both(drawn(&format!(
            "(100,0,l),({},0,l),({},700,l),(100,700,l)",
            200 + width,
            (200 + width) as i32 + lean
        )))
    };
    let mut glyphs = Vec::from_iter(
        names
            .iter()
            .enumerate()
            .map(|(place, name)| (&**name, stem(place, 2))),
    );
    glyphs.push(("odd", stem(40, -2)));
    let scratch = family(&glyphs);
    assert_eq!(column(&findings(&scratch, ""), "glyph"), json!(["odd"]));
    assert_eq!(
        scratch.ok("inspect F.glyphs --json").json()["styles"],
        json!([{ "kind": "nearly-vertical", "findings": 10, "glyphs": 10 }])
    );
    scratch.ok("inspect F.glyphs --glyphs g3 --strict");
    assert_eq!(
        column(&findings(&scratch, "--glyphs g3 --all"), "unlisted"),
        json!(["style"])
    );
}

#[test]
fn a_project_silences_a_kind_in_a_named_glyph() {
    let scratch = family(&[("A", both(drawn(LEANING)))]);
    scratch.write(".arcglyph-ignore", "A kink\nZ kink");
    scratch
        .run("inspect F.glyphs --strict")
        .exits(1)
        .says("F.glyphs lacks: Z");
    scratch.write(".arcglyph-ignore", "A nearly-vertical  # it is meant");
    assert!(
        scratch
            .ok("inspect F.glyphs --strict")
            .stdout()
            .contains("Silenced: 1.")
    );
    scratch.write("other.txt", "A vertical");
    scratch.refuses(
        "inspect F.glyphs --ignore-file other.txt",
        "other.txt: line 1",
    );
}

#[test]
fn a_glyph_of_nothing_but_slips_has_its_first_listed() {
    let doubled =
        (0..5000).map(|step| format!("({x},{y},l),({x},{y},l)", x = step, y = step % 2 * 50));
    let layer = drawn(&format!("{},(0,600,l)", Vec::from_iter(doubled).join(",")));
    let found = findings(&family(&[("A", both(layer))]), "");
    assert_eq!(column(&found, "kind"), json!(vec!["duplicate-node"; 500]));
}
