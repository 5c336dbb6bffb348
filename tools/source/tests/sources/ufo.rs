use std::io::Write;

use arcglyph_source::Source;

use crate::support::{
    Folder, advance, contour, dictionary, flags, name_for, open, outline, set, triangle,
};

#[test]
fn curves_keep_their_kind_fractions_direction_and_start() {
    let cubic = contour("10 0, 20.5 10, 20.5 20.25 curve smooth, 0 20 line, 0 0 line");
    let quadratic = contour("0 0 line, 10 0, 20 10, 20 20 qcurve");
    let ring = contour("0 0, 10 0, 10 10, 0 10");
    let folder = Folder::new();
    let (font, warnings) =
        open(&folder.ufo("A.ufo", &[("c", &cubic), ("q", &quadratic), ("o", &ring)]));
    assert_eq!(
        outline(&font, "c"),
        "M20.5 20.25L0 20L0 0C10 0 20.5 10 20.5 20.25Z"
    );
    assert_eq!(outline(&font, "q"), "M0 0Q10 0 15 5Q20 10 20 20Z");
    assert_eq!(
        outline(&font, "o"),
        "M0 5Q0 0 5 0Q10 0 10 5Q10 10 5 10Q0 10 0 5Z"
    );
    let drawing = font
        .drawing(font.glyph_named("c").unwrap())
        .unwrap()
        .unwrap();
    assert_eq!(
        Vec::from_iter(drawing.contours[0].nodes.iter().map(|node| node.is_smooth)),
        [true, false, false, false, false]
    );
    assert!(warnings.is_empty());
}

#[test]
fn components_nest_and_a_flipped_one_still_fills() {
    let folder = Folder::new();
    let (font, _) = open(&folder.ufo(
        "A.ufo",
        &[
            ("a", &triangle(100.0)),
            (
                "b",
                r#"<outline><component base="a" xScale="-1" xOffset="100"/></outline>"#,
            ),
            (
                "c",
                r#"<outline><component base="b" yScale="0.5" yOffset="10"/></outline>"#,
            ),
        ],
    ));
    assert_eq!(outline(&font, "c"), "M100 10L100 360L0 10Z");
}

#[test]
fn what_is_unfinished_is_flagged_and_the_rest_is_drawn() {
    let folder = Folder::new();
    let path = folder.ufo(
        "A.ufo",
        &[
            ("gone", ""),
            ("a", &triangle(100.0)),
            ("open", &contour("0 0 move, 30 0 line, 30 40 line")),
            (
                "holed",
                r#"<outline><component base="a"/><component base="acute"/></outline>"#,
            ),
            (
                "loop",
                r#"<outline><component base="a"/><component base="loop"/></outline>"#,
            ),
        ],
    );
    std::fs::remove_file(folder.path("A.ufo/glyphs/0.glif")).unwrap();
    let (font, warnings) = open(&path);
    assert_eq!(outline(&font, "open"), "");
    assert_eq!(
        flags(&font, "open"),
        ["contour is open by 50 units, and is not filled"]
    );
    assert_eq!(
        [outline(&font, "holed"), outline(&font, "loop")],
        [outline(&font, "a"), outline(&font, "a")]
    );
    assert_eq!(
        flags(&font, "holed"),
        ["the component acute does not exist, and is left out"]
    );
    assert!(warnings[0].ends_with("glyphs has no file for gone"));
    assert_eq!(
        warnings[2],
        "loop: the component loop is within itself, and is left out"
    );
}

#[test]
fn characters_follow_the_source_or_else_the_names() {
    let folder = Folder::new();
    let stated = [
        ("alpha", r#"<unicode hex="0041"/>"#),
        ("b", ""),
        ("c", r#"<unicode hex="0043"/>"#),
        ("twin", r#"<unicode hex="0041"/>"#),
    ];
    folder.write(
        "A.ufo/lib.plist",
        dictionary("<key>public.skipExportGlyphs</key><array><string>c</string></array>"),
    );
    let (font, warnings) = open(&folder.ufo("A.ufo", &stated));
    assert_eq!(
        ['A', 'b', 'C'].map(|c| name_for(&font, c)),
        [Some("alpha".into()), None, None]
    );
    assert!(!font.is_exported(font.glyph_named("c").unwrap()));
    assert_eq!(
        warnings,
        ["U+0041 is given to both alpha and twin; alpha keeps it"]
    );
    let (font, _) = open(&folder.ufo("B.ufo", &[("be-cy", "")]));
    assert_eq!(name_for(&font, 'б').unwrap(), "be-cy");
}

#[test]
fn version_2_has_anchors_and_kerning_groups_of_its_own_kind() {
    let folder = Folder::new();
    let anchor =
        r#"<outline><contour><point x="5" y="7" type="move" name="top"/></contour></outline>"#;
    let path = folder.ufo(
        "A.ufo",
        &[
            ("A", &triangle(500.0)),
            ("V", &triangle(600.0)),
            ("W", &triangle(700.0)),
            ("x", anchor),
        ],
    );
    folder.write(
        "A.ufo/groups.plist",
        dictionary("<key>@V</key><array><string>V</string><string>W</string></array>"),
    );
    let row = "<key>@V</key><integer>-50</integer><key>W</key><real>-20.5</real>";
    folder.write(
        "A.ufo/kerning.plist",
        dictionary(&format!("<key>A</key><dict>{row}</dict>")),
    );
    let (font, _) = open(&path);
    assert_eq!(set(&font, "AVAW", ""), "A@0 V@450 A@1050 W@1529.5");
    assert_eq!(set(&font, "AV", "-kern"), "A@0 V@500");
    let drawing = font
        .drawing(font.glyph_named("x").unwrap())
        .unwrap()
        .unwrap();
    assert_eq!(
        (
            drawing.contours.len(),
            &*drawing.anchors[0].name,
            drawing.anchors[0].at.y
        ),
        (0, "top", 7.0)
    );
}

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(
            format!("Inner.ufo/{name}"),
            zip::write::SimpleFileOptions::default(),
        )
        .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_zipped_ufo_opens() {
    let (contents, glif) = (
        dictionary("<key>a</key><string>a.glif</string>"),
        format!("<glyph>{}</glyph>", triangle(120.5)),
    );
    let bytes = zipped(&[
        ("metainfo.plist", b""),
        ("glyphs/contents.plist", contents.as_bytes()),
        ("glyphs/a.glif", glif.as_bytes()),
    ]);
    assert_eq!(
        advance(&open(&Folder::new().write("A.ufoz", bytes)).0, "a"),
        120.5
    );
}

#[test]
fn a_file_that_cannot_be_parsed_is_named_with_its_line() {
    let folder = Folder::new();
    for (body, cause) in [
        ("<advance width=\"wide\"/>", "width must be a number"),
        ("<advance width=5/>", "expected"),
    ] {
        let error = Source::open(folder.ufo("A.ufo", &[("a", body)])).unwrap_err();
        assert_eq!(
            (error.path(), error.line()),
            (&*folder.path("A.ufo/glyphs/0.glif"), Some(2))
        );
        assert!(
            error
                .to_string()
                .contains(&format!("0.glif, line 2: {cause}")),
            "{error}"
        );
    }
}

#[test]
fn reopening_sees_an_edit_and_lists_included_files() {
    let folder = Folder::new();
    folder.write("A.ufo/features.fea", "include(far/one.fea);");
    let one = folder.write("far/one.fea", "include(two.fea);");
    let two = folder.write("far/two.fea", "");
    let source = Source::open(folder.ufo("A.ufo", &[("a", &triangle(100.0))])).unwrap();
    assert_eq!(source.paths(), [folder.path("A.ufo"), one, two]);
    folder.ufo("A.ufo", &[("a", &triangle(200.0))]);
    assert_eq!(
        advance(&source.reopen().unwrap().font(|_| {}).unwrap(), "a"),
        200.0
    );
}
