use crate::support::Scratch;

fn sections(html: &str) -> Vec<&str> {
    html.split("<section id=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap())
        .collect()
}

#[test]
fn the_page_has_each_section_and_refers_to_nothing_outside() {
    let html = Scratch::new()
        .ok("proof sample --text Hamburg -o -")
        .stdout();
    assert_eq!(
        sections(&html),
        [
            "waterfall",
            "paragraphs",
            "spacing",
            "kerning",
            "features",
            "accents",
            "curves",
            "findings",
            "glyphs"
        ]
    );
    assert!(html.contains("alt=\"nnanoaoo nnbnoboo") && html.contains("Cyrillic, 16"));
    assert_eq!(html.matches("<figure title=").count(), 7);
    for attribute in ["src=\"", "srcset=\"", "href=\""] {
        assert!(
            html.split(attribute)
                .skip(1)
                .all(|value| value.starts_with("data:") || value.starts_with('#'))
        );
    }
}

#[test]
fn a_font_that_is_only_begun_is_set_in_its_own_letters() {
    let html = Scratch::new()
        .ok("proof @variable-bold.ttf --text AB -o -")
        .stdout();
    assert!(sections(&html).contains(&"paragraphs") && sections(&html).contains(&"instances"));
    assert!(
        texts(&html)
            .into_iter()
            .flat_map(str::chars)
            .all(|character| "AB ".contains(character))
    );
}

#[test]
fn a_huge_font_says_what_was_left_out_and_how_to_choose() {
    let html = Scratch::new()
        .ok("proof @65535-glyphs.woff -o -")
        .says("--gids")
        .stdout();
    let shown = html.matches("<figure title=").count();
    assert!(html.contains(&format!("leaves out {} of 65535", 65535 - shown)));
    assert!((1000..1100).contains(&shown));
}

#[test]
fn names_and_the_sample_stay_text() {
    let html = Scratch::new()
        .ok("proof @release-1.ttf --sample \"><script> -o -")
        .stdout();
    assert!(html.contains("<figcaption>&lt;/script&gt;&lt;b&gt;</figcaption>"));
    assert!(!html.contains("script>"));
}

#[test]
fn a_slip_of_the_hand_does_not_overwrite_the_font() {
    let scratch = Scratch::new();
    scratch.refuses("proof @plain.ttf -o plain.ttf", "name it .html");
    scratch.ok("info plain.ttf");
}

#[test]
fn a_broken_glyph_is_named_and_the_page_is_written() {
    let scratch = Scratch::new();
    scratch.refuses("proof @broken.ttf --glyphs A,cycle -o p.html", "cycle");
    assert_eq!(scratch.text("p.html").matches("<figure title=").count(), 2);
}

#[test]
fn labels_stay_inside_their_cards() {
    let html = Scratch::new()
        .ok("proof sample --text %œ\u{635} --max-bow 40 -o -")
        .stdout();
    let texts = html.split("<text x=\"").skip(1);
    let labels = texts.filter(|text| text.split('>').next().unwrap().contains("#ffffff"));
    let middles: Vec<f64> = labels
        .map(|label| label.split('"').next().unwrap().parse().unwrap())
        .collect();
    // A card is 472 wide, and the shortest label 32.
    assert!(!middles.is_empty());
    assert!(
        middles.iter().all(|x| (16.0..=456.0).contains(x)),
        "{middles:?}"
    );
}

/// The texts of a page's pictures.
fn texts(html: &str) -> Vec<&str> {
    html.split("alt=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap())
        .collect()
}

#[test]
fn kerning_and_features_are_those_that_the_font_has() {
    let scratch = Scratch::new();
    let kerning = scratch
        .ok("proof @layout-1.ttf --sections kerning -o -")
        .stdout();
    assert_eq!(texts(&kerning), ["Te To", "Te To", "Te", "To"]);
    assert_eq!(kerning.matches("<figcaption>−66<").count(), 2);
    let features = scratch
        .ok("proof @layout-1.ttf --sections features -o -")
        .stdout();
    assert_eq!(texts(&features), ["exe", "exe", "fi", "fi"]);
    assert!(features.contains(">calt off<") && features.contains(">liga on<"));
}

#[test]
fn accents_go_on_every_base_of_their_own_script() {
    let html = Scratch::new()
        .ok("proof sample --sections accents -o -")
        .stdout();
    let grave = texts(&html)[0];
    assert!(
        ('a'..='z')
            .chain(['Æ', 'ø'])
            .all(|base| grave.contains(&format!("{base}\u{300}")))
    );
    assert!(!grave.contains(['é', 'α', '1']));
}

#[test]
fn a_folder_is_proofed_as_a_family() {
    let scratch = Scratch::new();
    scratch.write("fonts/a.ttf", dejavu::serif::bold());
    scratch.write("fonts/b.ttf", dejavu::serif::regular());
    let html = scratch
        .ok("proof fonts --sections family,waterfall -o -")
        .stdout();
    assert_eq!(sections(&html), ["family", "waterfall-1", "waterfall-2"]);
    let headings = Vec::from_iter(
        html.split("<h1>")
            .skip(1)
            .map(|rest| rest.split('<').next().unwrap()),
    );
    assert_eq!(
        headings,
        ["DejaVu Serif", "DejaVu Serif Book", "DejaVu Serif Bold"]
    );
}

#[test]
fn a_font_of_capitals_gets_real_words() {
    let scratch = Scratch::new();
    let glyphs = ('A'..='Z')
        .map(|letter| format!("{{glyphname={letter};layers=({{layerId=a;width=500;}});}}"));
    let glyphs = Vec::from_iter(glyphs).join(",");
    scratch.write("C.glyphs", format!("{{.formatVersion=3;familyName=C;unitsPerEm=1000;fontMaster=({{id=a;}});glyphs=({glyphs});}}"));
    let html = scratch
        .ok("proof C.glyphs --sections waterfall -o -")
        .stdout();
    assert_eq!(texts(&html)[0], "HAMBURGEFONSTIV");
    assert!(texts(&html)[2].starts_with("A STEM THAT IS DRAWN DEAD STRAIGHT"));
}
