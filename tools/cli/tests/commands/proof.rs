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
    let texts = html
        .split("alt=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap());
    assert!(
        texts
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
