use arcglyph::Font;

use crate::support::{Folder, advance, at, flags, name_for, open, outline, set};

const HEAD: &str = r#".formatVersion = 3; familyName = "Arc Test"; axes = ({name = Weight; tag = wght;});
    fontMaster = ({id = b; name = Bold; axesValues = (180);}, {id = r; name = Regular; axesValues = (80);});
    instances = ({name = Regular; axesValues = (80);}, {name = Bold; axesValues = (180); weightClass = 700;});"#;

fn triangle(width: u32) -> String {
    format!(
        "width = {width}; shapes = ({{closed = 1; nodes = (({width},0,l),(0,700,l),(0,0,l));}});"
    )
}

/// A glyph with these keys in its two masters, and any other layers.
fn glyph(name: &str, [regular, bold]: [&str; 2], others: &str) -> String {
    format!(
        "{{glyphname = {name}; layers = ({{layerId = r; {regular}}}, {{layerId = b; {bold}}}, {others});}}"
    )
}

fn font(glyphs: &[String], rest: &str) -> (Font<'static>, Vec<String>) {
    open(&Folder::new().write(
        "A.glyphs",
        format!("{{{HEAD} glyphs = ({}); {rest}}}", glyphs.join(",")),
    ))
}

/// A file that has a little of everything.
pub fn sample() -> String {
    let layers = format!(
        "{{layerId = x; associatedMasterId = r; attr = {{coordinates = (130); axisRules = ({{min = 100;}});}}; {}}}",
        triangle(9)
    );
    let user = "shapes = ({ref = _part; piece = {Wide = 50;};}, {ref = a; angle = 30;});";
    let glyphs = [
        glyph("a", [&triangle(1), &triangle(2)], &layers),
        smart_part(),
        glyph("b", [user; 2], ""),
        serif(),
        glyph("I", [STEM; 2], ""),
    ];
    format!("{{{HEAD} glyphs = ({});}}", glyphs.join(","))
}

#[test]
fn instances_give_the_users_coordinates_and_a_brace_layer_is_a_master() {
    let layers = format!(
        "{{layerId = x; associatedMasterId = r; attr = {{coordinates = (130);}}; {}}}, {{layerId = y; associatedMasterId = r; name = Backup; {}}}",
        triangle(280),
        triangle(999),
    );
    let (font, warnings) = font(
        &[glyph("be-cy", [&triangle(100), &triangle(301)], &layers)],
        "",
    );
    assert_eq!(
        (
            font.style_name(),
            font.axes()[0].range(),
            font.axes()[0].default_value()
        ),
        ("Regular".into(), 400.0..=700.0, 400.0)
    );
    assert_eq!(
        [400.0, 550.0, 625.0].map(|weight| advance(&at(&font, &[("wght", weight)]), "be-cy")),
        [100.0, 280.0, 290.5]
    );
    assert_eq!(outline(&font, "be-cy"), "M0 0L100 0L0 700Z");
    assert_eq!(name_for(&font, 'б').unwrap(), "be-cy");
    assert!(warnings.is_empty());
}

#[test]
fn a_bracket_layer_takes_over_in_its_glyph_and_in_composites() {
    let layer = |master, width| {
        format!(
            "{{layerId = x{master}; associatedMasterId = {master}; attr = {{axisRules = ({{min = 130;}});}}; {}}}",
            triangle(width)
        )
    };
    let layers = [layer('r', 10), layer('b', 30)].join(",");
    let (font, _) = font(
        &[
            glyph("dollar", [&triangle(100), &triangle(300)], &layers),
            glyph("cent", ["shapes = ({ref = dollar;});"; 2], ""),
        ],
        "",
    );
    let drawn = |weight, character| {
        let font = at(&font, &[("wght", weight)]);
        outline(&font, &name_for(&font, character).unwrap())
    };
    assert_eq!(
        [drawn(475.0, '$'), drawn(475.0, '¢')],
        ["M0 0L150 0L0 700Z"; 2]
    );
    assert_eq!(
        [drawn(550.0, '$'), drawn(550.0, '¢')],
        ["M0 0L20 0L0 700Z"; 2]
    );
}

fn smart_part() -> String {
    let pole = |pole, width| format!("partSelection = {{Wide = {pole};}}; {}", triangle(width));
    let wide = format!(
        "{{layerId = x; associatedMasterId = r; {}}}, {{layerId = y; associatedMasterId = b; {}}}",
        pole(2, 200),
        pole(2, 600)
    );
    glyph("_part", [&pole(1, 100), &pole(1, 300)], &wide).replacen(
        '{',
        "{export = 0; partsSettings = ({name = Wide; bottomValue = 0; topValue = 100;});",
        1,
    )
}

#[test]
fn a_smart_component_is_interpolated_and_extrapolated_in_each_master() {
    let user =
        |value| format!("shapes = ({{ref = _part; piece = {{Wide = {value};}}; pos = (5,0);}});");
    let (font, _) = font(&[smart_part(), glyph("a", [&user(25), &user(150)], "")], "");
    assert_eq!(outline(&font, "a"), "M5 0L130 0L5 700Z");
    assert_eq!(
        outline(&at(&font, &[("wght", 700.0)]), "a"),
        "M5 0L755 0L5 700Z"
    );
    assert!(!font.is_exported(font.glyph_named("_part").unwrap()));
}

const STEM: &str = "shapes = ({closed = 1; nodes = ((100,0,l),(100,700,l),(0,700,l),(0,0,l));});
    hints = ({type = Corner; name = _corner.serif; origin = (0,3);}, {type = Corner; name = _corner.serif; origin = (0,0); scale = (-1,1);},
    {type = Corner; name = _corner.gone; origin = (0,1);});";

fn serif() -> String {
    glyph(
        "_corner.serif",
        ["shapes = ({closed = 0; nodes = ((0,30,l),(-40,20,l),(-40,0,l),(10,0,l));});"; 2],
        "",
    )
}

#[test]
fn corner_components_put_serifs_on_a_stem() {
    let (font, _) = font(&[serif(), glyph("I", [STEM; 2], "")], "");
    assert_eq!(
        outline(&font, "I"),
        "M0 30L-40 20L-40 0L10 0L90 0L140 0L140 20L100 30L100 700L0 700Z"
    );
    assert_eq!(
        flags(&font, "I"),
        ["the corner _corner.gone does not exist, and is left out"]
    );
}

#[test]
fn kerning_is_interpolated_through_groups_in_both_directions() {
    let letter = |name, groups| {
        glyph(name, [&triangle(500); 2].map(String::as_str), "").replacen(
            '{',
            &format!("{{{groups}"),
            1,
        )
    };
    let letters = [
        letter("A", "kernRight = A;"),
        letter("V", "kernLeft = V;"),
        letter("alef-hb", "kernLeft = alef;"),
        letter("bet-hb", ""),
    ];
    let kerning = r#"kerningLTR = {r = {"@MMK_L_A" = {"@MMK_R_V" = -40;};}; b = {A = {V = -81;};};};
        kerningRTL = {r = {"@MMK_R_alef" = {bet-hb = -30;};};};"#;
    let (font, _) = font(&letters, kerning);
    assert_eq!(
        set(&at(&font, &[("wght", 550.0)]), "AVA", ""),
        "A@0 V@439.5 A@939.5"
    );
    assert_eq!(set(&font, "אבא", ""), "alef-hb@0 bet-hb@500 alef-hb@970");
}

#[test]
fn glyphs_2_has_its_own_spelling_of_everything() {
    let layer = |keys: &str, width| {
        format!(
            r#"{{{keys} width = {width}; paths = ({{closed = 1; nodes = ("{width} 0 LINE", "9 5 OFFCURVE", "5 9 OFFCURVE", "0 0 CURVE SMOOTH");}});}}"#
        )
    };
    let layers = [
        layer("layerId = l;", 100),
        layer("layerId = b;", 300),
        layer(
            r#"layerId = x; associatedMasterId = l; name = "Mid {150}";"#,
            120,
        ),
        layer(
            r#"layerId = y; associatedMasterId = b; name = "Bold [190]";"#,
            7,
        ),
    ];
    let text = format!(
        r#"{{fontMaster = ({{id = l; weight = Light;}}, {{id = b; weight = Bold; weightValue = 200;}});
        glyphs = ({{glyphname = x; unicode = 1E00; layers = ({});}},
        {{glyphname = y; layers = ({{layerId = l; components = ({{name = x; transform = "{{2, 0, 0, 1, 3, 0}}";}});}});}});}}"#,
        layers.join(","),
    );
    let (font, _) = open(&Folder::new().write("A.glyphs", text));
    assert_eq!(
        (
            font.style_name(),
            font.axes().len(),
            name_for(&font, '\u{1E00}')
        ),
        ("Light".into(), 1, Some("x".into()))
    );
    assert_eq!(outline(&font, "y"), "M3 0L203 0C21 5 13 9 3 0Z");
    assert_eq!(advance(&at(&font, &[("wght", 150.0)]), "x"), 120.0);
    let bold = at(&font, &[("wght", 200.0)]);
    assert_eq!(bold.advance(bold.glyph_for('\u{1E00}').unwrap()).0, 7.0);
}

#[test]
fn a_package_is_ordered_by_its_list_and_names_the_file_at_fault() {
    let folder = Folder::new();
    folder.write("A.glyphspackage/fontinfo.plist", format!("{{{HEAD}}}"));
    folder.write("A.glyphspackage/order.plist", "(b, a)");
    for name in ["a", "b"] {
        folder.write(
            &format!("A.glyphspackage/glyphs/{name}.glyph"),
            glyph(name, [""; 2], ""),
        );
    }
    let (font, _) = open(&folder.path("A.glyphspackage/"));
    assert_eq!(
        Vec::from_iter(font.glyph_ids().filter_map(|glyph| font.glyph_name(glyph))),
        [".notdef", "b", "a"]
    );
    let broken = folder.write("A.glyphspackage/glyphs/b.glyph", "{\nglyphname b;\n}");
    let error = arcglyph_source::Source::open(folder.path("A.glyphspackage")).unwrap_err();
    assert_eq!((error.path(), error.line()), (&*broken, Some(2)));
}

#[test]
fn an_instance_beyond_the_masters_is_named_and_the_map_is_cut_there() {
    let head = HEAD.replace(
        "axesValues = (180); weightClass",
        "axesValues = (200); weightClass",
    );
    let (font, warnings) = open(&Folder::new().write("A.glyphs", format!("{{{head}}}")));
    assert_eq!(
        warnings,
        [
            "the instance Bold is left out: it is at 200 on the Weight axis, and the masters reach from 80 to 180"
        ]
    );
    assert_eq!(font.axes()[0].range(), 400.0..=650.0);
}
