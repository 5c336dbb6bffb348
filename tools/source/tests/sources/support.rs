//! Writes sources, and reads back what a font makes of them.

use std::fs;
use std::path::{Path, PathBuf};

use arcglyph::inspect::{FindingKind, InspectOptions, Inspection};
use arcglyph::internal::PathData;
use arcglyph::{Font, FontUnits};
use arcglyph_source::Source;

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        path
    }

    /// Writes a layer's folder, such as `A.ufo/glyphs`, from each glyph's name and elements.
    pub fn layer(&self, folder: &str, glyphs: &[(&str, &str)]) {
        let mut contents = String::new();
        for (index, (name, body)) in glyphs.iter().enumerate() {
            self.write(
                &format!("{folder}/{index}.glif"),
                format!("<glyph name=\"{name}\" format=\"2\">\n{body}\n</glyph>"),
            );
            contents += &format!("<key>{name}</key><string>{index}.glif</string>");
        }
        self.write(&format!("{folder}/contents.plist"), dictionary(&contents));
    }

    pub fn ufo(&self, name: &str, glyphs: &[(&str, &str)]) -> PathBuf {
        self.layer(&format!("{name}/glyphs"), glyphs);
        self.path(name)
    }
}

pub fn dictionary(entries: &str) -> String {
    format!("<plist version=\"1.0\"><dict>{entries}</dict></plist>")
}

/// An outline of one contour, from points such as `0 0 line`. One without a type is a handle.
pub fn contour(points: &str) -> String {
    let point = |point: &str| {
        let words: Vec<_> = point.split_whitespace().collect();
        let kind = words.get(2).unwrap_or(&"offcurve");
        let smooth = if words.len() > 3 { "yes" } else { "no" };
        format!(
            r#"<point x="{}" y="{}" type="{kind}" smooth="{smooth}"/>"#,
            words[0], words[1]
        )
    };
    format!(
        "<outline><contour>{}</contour></outline>",
        String::from_iter(points.split(',').map(point))
    )
}

/// A glyph that is a triangle, as wide as its advance.
pub fn triangle(width: f64) -> String {
    format!(
        "<advance width=\"{width}\"/>{}",
        contour(&format!("0 0 line, {width} 0 line, 0 700 line"))
    )
}

pub fn open(path: &Path) -> (Font<'static>, Vec<String>) {
    let source = Source::open(path).unwrap();
    // This font never runs a compiler, so that the tests are the same with one and without.
    (
        source.font_at_once(|_| {}).unwrap(),
        source.warnings().into(),
    )
}

pub fn at(font: &Font<'static>, location: &[(&str, f32)]) -> Font<'static> {
    font.at_location(location).unwrap()
}

/// A glyph's outline as SVG path data.
pub fn outline(font: &Font, name: &str) -> String {
    PathData(&font.outline(font.glyph_named(name).unwrap()).unwrap()).to_string()
}

pub fn advance(font: &Font, name: &str) -> f32 {
    font.advance(font.glyph_named(name).unwrap()).0
}

pub fn name_for(font: &Font, character: char) -> Option<String> {
    font.glyph_name(font.glyph_for(character)?)
        .map(String::from)
}

/// The findings that only a source has, in words.
pub fn flags(font: &Font, name: &str) -> Vec<String> {
    let options = InspectOptions::new(FontUnits(1000.0));
    let inspection = Inspection::of_glyph(font, font.glyph_named(name).unwrap(), &options).unwrap();
    let findings = inspection.findings().iter().zip(inspection.messages());
    findings
        .filter(|(finding, _)| finding.kind() >= FindingKind::OpenContour)
        .map(|(_, message)| message)
        .collect()
}

/// Each glyph of a text with its place, in font units.
pub fn set(font: &Font, text: &str, features: &str) -> String {
    let options =
        arcglyph::text::LayoutOptions::new(arcglyph::PixelsPerEm(1000.0)).with_features(features);
    let layout = arcglyph::text::layout(font, text, &options).unwrap();
    let placed = layout
        .glyphs()
        .iter()
        .map(|glyph| format!("{}@{}", font.glyph_name(glyph.id()).unwrap(), glyph.x().0));
    Vec::from_iter(placed).join(" ")
}
