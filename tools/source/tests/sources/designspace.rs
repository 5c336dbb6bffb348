use arcglyph::Font;

use crate::support::{Folder, advance, at, contour, flags, name_for, open, outline, triangle};

const WEIGHT: &str = r#"<axis name="Weight" tag="wght" minimum="0" default="0" maximum="100"/>"#;

fn source(attributes: &str, location: &[(&str, f64)]) -> String {
    let dimensions = location
        .iter()
        .map(|(name, value)| format!(r#"<dimension name="{name}" xvalue="{value}"/>"#));
    format!(
        "<source {attributes}><location>{}</location></source>",
        String::from_iter(dimensions)
    )
}

fn document(
    folder: &Folder,
    axes: &str,
    sources: &[String],
    rest: &str,
) -> (Font<'static>, Vec<String>) {
    let text = format!(
        "<designspace><axes>{axes}</axes><sources>{}</sources>{rest}</designspace>",
        sources.concat()
    );
    open(&folder.write("A.designspace", text))
}

/// Light at 0 and Bold at 100, in which `a` is 100 and 301 wide.
fn two_masters(folder: &Folder, light: &[(&str, &str)], bold: &[(&str, &str)]) -> Vec<String> {
    folder.ufo("Light.ufo", &[&[("a", &*triangle(100.0))], light].concat());
    folder.ufo("Bold.ufo", &[&[("a", &*triangle(301.0))], bold].concat());
    vec![
        source(r#"filename="Light.ufo""#, &[]),
        source(r#"filename="Bold.ufo""#, &[("Weight", 100.0)]),
    ]
}

fn widths<const N: usize>(font: &Font<'static>, weights: [f32; N]) -> [f32; N] {
    weights.map(|weight| advance(&at(font, &[("wght", weight)]), "a"))
}

#[test]
fn normalized_coordinates_go_back_through_the_map_and_decorations_vary() {
    let folder = Folder::new();
    let map = r#"<map input="300" output="0"/><map input="400" output="50"/><map input="900" output="100"/>"#;
    let axis = format!(
        r#"<axis name="Weight" tag="wght" minimum="300" default="300" maximum="900">{map}</axis>"#
    );
    for (master, thickness) in [("Light", 20), ("Bold", 60)] {
        let entries = format!(
            "<key>postscriptUnderlinePosition</key><integer>-90</integer><key>postscriptUnderlineThickness</key><integer>{thickness}</integer>"
        );
        folder.write(
            &format!("{master}.ufo/fontinfo.plist"),
            crate::support::dictionary(&entries),
        );
    }
    let (font, _) = document(&folder, &axis, &two_masters(&folder, &[], &[]), "");
    let middle = font.at_normalized(&[0.5]).unwrap();
    assert!(
        (middle.location()[0].1 - 400.0).abs() < 1e-3
            && (advance(&middle, "a") - 200.5).abs() < 1e-3
    );
    assert!((at(&font, &[("wght", 650.0)]).normalized_location()[0] - 0.75).abs() < 1e-6);
    let underline = middle.metrics().underline.unwrap();
    assert_eq!(
        [underline.top.0, underline.thickness.0].map(f32::round),
        [-90.0, 40.0]
    );
    assert_eq!(middle.metrics().strikeout, None);
}

#[test]
fn interpolation_goes_through_the_map_and_is_not_rounded() {
    let folder = Folder::new();
    let map = r#"<map input="300" output="0"/><map input="400" output="50"/><map input="900" output="100"/>"#;
    let axis = format!(
        r#"<axis name="Weight" tag="wght" minimum="300" default="300" maximum="900">{map}</axis>"#
    );
    let instance = |name, value| {
        format!(
            r#"<instance stylename="{name}"><location><dimension name="Weight" {value}/></location></instance>"#
        )
    };
    let instances = [
        instance("Regular", "xvalue=\"50\""),
        instance("Semi", "uservalue=\"650\""),
        instance("Beyond", "xvalue=\"120\""),
    ];
    let (font, warnings) = document(
        &folder,
        &axis,
        &two_masters(&folder, &[], &[]),
        &format!("<instances>{}</instances>", instances.concat()),
    );
    assert_eq!(
        widths(&font, [300.0, 400.0, 650.0, 900.0]),
        [100.0, 200.5, 250.75, 301.0]
    );
    assert_eq!(
        outline(&font.at_instance("Regular").unwrap(), "a"),
        "M0 0L200.5 0L0 700Z"
    );
    assert_eq!(
        Vec::from_iter(font.instances().iter().map(|instance| instance.values()[0])),
        [400.0, 650.0]
    );
    assert!(warnings.is_empty());
}

#[test]
fn a_sparse_master_bends_only_its_own_glyphs() {
    let folder = Folder::new();
    let mut sources = two_masters(
        &folder,
        &[("b", &triangle(100.0))],
        &[("b", &triangle(300.0))],
    );
    folder.layer("Light.ufo/glyphs.mid", &[("a", &triangle(280.0))]);
    folder.write("Light.ufo/layercontents.plist", "<plist><array><array><string>mid</string><string>glyphs.mid</string></array></array></plist>");
    sources.push(source(
        r#"filename="Light.ufo" layer="mid""#,
        &[("Weight", 50.0)],
    ));
    let (font, _) = document(&folder, WEIGHT, &sources, "");
    assert_eq!(widths(&font, [25.0, 50.0, 75.0]), [190.0, 280.0, 290.5]);
    assert_eq!(advance(&at(&font, &[("wght", 50.0)]), "b"), 200.0);
}

#[test]
fn two_axes_add_up_and_a_discrete_one_is_not_blended() {
    let folder = Folder::new();
    let mut sources = two_masters(&folder, &[], &[]);
    folder.ufo("Other.ufo", &[("a", &triangle(500.0))]);
    sources.push(source(r#"filename="Other.ufo""#, &[("Other", 1.0)]));
    for (range, expected) in [
        (r#"minimum="0" maximum="1""#, [300.5, 500.5]),
        (r#"values="0 1""#, [200.5, 500.0]),
    ] {
        let (font, _) = document(
            &folder,
            &format!(r#"{WEIGHT}<axis name="Other" tag="OTHR" default="0" {range}/>"#),
            &sources,
            "",
        );
        assert_eq!(
            [0.25, 0.75].map(|other| advance(&at(&font, &[("wght", 50.0), ("OTHR", other)]), "a")),
            expected
        );
    }
}

#[test]
fn a_mapping_moves_the_location() {
    let folder = Folder::new();
    let [input, output] =
        [50, 25].map(|value| format!(r#"<dimension name="Weight" xvalue="{value}"/>"#));
    let axes = format!(
        "{WEIGHT}<mappings><mapping><input>{input}</input><output>{output}</output></mapping></mappings>"
    );
    let (font, _) = document(&folder, &axes, &two_masters(&folder, &[], &[]), "");
    assert_eq!(widths(&font, [0.0, 50.0]), [100.0, 150.25]);
}

#[test]
fn a_rule_changes_the_glyph_for_a_character_and_not_for_a_name() {
    let folder = Folder::new();
    let alternate = [("a.heavy", &*triangle(7.0))];
    let rules = r#"<rules><rule><conditionset><condition name="Weight" minimum="60"/></conditionset><sub name="a" with="a.heavy"/></rule></rules>"#;
    let (font, _) = document(
        &folder,
        WEIGHT,
        &two_masters(&folder, &alternate, &alternate),
        rules,
    );
    assert_eq!(
        [59.0, 60.0].map(|weight| name_for(&at(&font, &[("wght", weight)]), 'a').unwrap()),
        ["a", "a.heavy"]
    );
    assert_eq!(widths(&font, [100.0]), [301.0]);
}

#[test]
fn a_glyph_whose_masters_differ_is_drawn_from_the_nearest_and_flagged() {
    let folder = Folder::new();
    let (square, curved) = (
        contour("0 0 line, 9 0 line, 9 9 line, 0 9 line"),
        contour("0 0 line, 9 0 line, 9 5, 5 9, 0 9 curve"),
    );
    let plain = triangle(50.0);
    let sources = two_masters(
        &folder,
        &[("H", &plain), ("n", &plain), ("e", &plain)],
        &[("H", &square), ("n", &curved), ("e", ""), ("new", &plain)],
    );
    let (font, warnings) = document(&folder, WEIGHT, &sources, "");
    let [lighter, bolder] = [40.0, 60.0].map(|weight| at(&font, &[("wght", weight)]));
    assert_eq!(
        [outline(&lighter, "H"), outline(&bolder, "H")],
        ["M0 0L50 0L0 700Z", "M0 0L9 0L9 9L0 9Z"]
    );
    assert_eq!(
        flags(&bolder, "H"),
        ["masters do not match: contour 1 has 4 nodes in Bold but 3 in Light; shown as in Bold"]
    );
    assert_eq!(
        warnings[1..],
        [
            "e: it is empty in Bold, and is interpolated from the other masters",
            "n: masters do not match: after node 2, contour 1 has a curve in Bold but a line in Light",
            "new: it is not in the default master",
        ]
    );
    assert_eq!(widths(&font, [50.0]), [200.5]);
}

#[test]
fn a_missing_master_and_a_bad_map_are_named_and_the_rest_is_shown() {
    let folder = Folder::new();
    let sources = two_masters(&folder, &[], &[]);
    let map = r#"<map input="0" output="0"/><map input="50" output="50"/><map input="70" output="20"/><map input="100" output="100"/>"#;
    let (font, warnings) = document(
        &folder,
        &WEIGHT.replace("/>", &format!(">{map}</axis>")),
        &sources,
        "",
    );
    assert_eq!(
        warnings,
        ["the map of the Weight axis contradicts itself, and is used without 70 → 20"]
    );
    assert_eq!(widths(&font, [75.0]), [250.75]);

    std::fs::remove_dir_all(folder.path("Light.ufo")).unwrap();
    let (font, warnings) = document(&folder, WEIGHT, &sources, "");
    assert!(warnings[0].starts_with("the master Light is left out: there is no "));
    assert_eq!(
        warnings[1],
        "no master is at the default location, so Bold is taken as the default"
    );
    assert_eq!(advance(&font, "a"), 301.0);
}
