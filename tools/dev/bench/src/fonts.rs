//! The fonts, from Debian's packages, and the glyphs that everyone draws.

use std::path::{Path, PathBuf};

use arcglyph::{Font, GlyphId};

use crate::Result;

const FOLDER: &str = "/usr/share/fonts";
const PACKAGES: &str = "fonts-roboto-unhinted fonts-ebgaramond fonts-noto-cjk fonts-inter-variable fonts-dejavu-core fonts-noto-core";

#[derive(Clone)]
pub struct Subject {
    pub name: &'static str,
    pub path: PathBuf,
    pub bytes: &'static [u8],
    /// For a variable font, the value of its first axis, `wght`.
    pub weight: Option<f32>,
    pub has_hints: bool,
    pub font: Font<'static>,
    pub glyphs: Vec<GlyphId>,
}

pub struct Fonts {
    pub roboto: Subject,
    pub garamond: Subject,
    pub cjk: Subject,
    pub inter: Subject,
    dejavu: Subject,
    devanagari: Subject,
}

impl Fonts {
    pub fn find() -> Result<Self> {
        let latin = || '!'..='\u{17f}';
        // Spread over the whole block, which is ordered by radical and then by stroke count.
        let ideographs = ('\u{4e00}'..).step_by(20).take(1000);
        // Latin Extended Additional is nearly all composites, many of them of composites.
        let accented = latin().chain('\u{1e00}'..='\u{1eff}');
        Ok(Self {
            roboto: Subject::open("roboto", "Roboto-Regular.ttf", None)?.of(latin()),
            garamond: Subject::open("garamond", "EBGaramond12-Regular.otf", None)?
                .of(latin())
                .hinted(),
            cjk: Subject::open("cjk", "NotoSerifCJK-Regular.ttc", None)?
                .of(ideographs)
                .hinted(),
            inter: Subject::open("inter", "Inter.var.ttf", Some(700.0))?.of(latin()),
            dejavu: Subject::open("dejavu", "DejaVuSans.ttf", None)?
                .of(accented)
                .hinted(),
            devanagari: Subject::open("devanagari", "NotoSansDevanagari-Regular.ttf", None)?
                .whole()
                .hinted(),
        })
    }

    /// One of each kind of outline: TrueType, CFF and CID-keyed CFF.
    pub fn of_each_format(&self) -> [&Subject; 3] {
        [&self.roboto, &self.garamond, &self.cjk]
    }

    pub fn all(&self) -> [&Subject; 6] {
        [
            &self.roboto,
            &self.dejavu,
            &self.inter,
            &self.devanagari,
            &self.garamond,
            &self.cjk,
        ]
    }
}

impl Subject {
    /// About `count` of the glyphs, evenly spread.
    pub fn sample(&self, count: usize) -> Vec<GlyphId> {
        self.glyphs
            .iter()
            .copied()
            .step_by(self.glyphs.len() / count)
            .collect()
    }

    fn open(name: &'static str, file: &str, weight: Option<f32>) -> Result<Self> {
        let path = search(Path::new(FOLDER), file).ok_or_else(|| {
            format!("{file} is not under {FOLDER}; run: apt-get install {PACKAGES}")
        })?;
        let bytes: &[u8] = std::fs::read(&path)?.leak();
        Ok(Self {
            name,
            path,
            bytes,
            weight,
            has_hints: false,
            font: open(bytes, weight)?,
            glyphs: Vec::new(),
        })
    }

    /// The same font, of whose glyphs nothing is known.
    pub fn reopened(&self) -> Result<Font<'static>> {
        open(self.bytes, self.weight)
    }

    fn of(self, text: impl Iterator<Item = char>) -> Self {
        let glyphs = text.filter_map(|character| self.font.glyph_for(character));
        Self {
            glyphs: self.inked(glyphs),
            ..self
        }
    }

    /// With conjuncts too, which have no character of their own: every glyph that fontdue loads. It
    /// would draw the others blank.
    fn whole(self) -> Self {
        let peer = fontdue::Font::from_bytes(self.bytes, Default::default()).ok();
        let is_loaded = |glyph: &GlyphId| {
            peer.as_ref()
                .is_some_and(|peer| peer.metrics_indexed(glyph.0, 100.0).width > 0)
        };
        Self {
            glyphs: self.inked(self.font.glyph_ids().filter(is_loaded)),
            ..self
        }
    }

    fn hinted(self) -> Self {
        Self {
            has_hints: true,
            ..self
        }
    }

    fn inked(&self, glyphs: impl Iterator<Item = GlyphId>) -> Vec<GlyphId> {
        let has_ink = |&glyph: &GlyphId| {
            self.font
                .outline(glyph)
                .is_ok_and(|path| path.iter().next().is_some())
        };
        glyphs.filter(has_ink).collect()
    }
}

fn open(bytes: &'static [u8], weight: Option<f32>) -> Result<Font<'static>> {
    let font = Font::from_owned(bytes, 0)?;
    Ok(match weight {
        Some(weight) => font.at_location(&[("wght", weight)])?,
        None => font,
    })
}

fn search(folder: &Path, file: &str) -> Option<PathBuf> {
    let mut paths: Vec<_> = folder
        .read_dir()
        .ok()?
        .flatten()
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    paths.into_iter().find_map(|path| {
        if path.ends_with(file) {
            Some(path)
        } else {
            search(&path, file)
        }
    })
}
