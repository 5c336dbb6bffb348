//! The fonts, from Debian's packages, and the glyphs that everyone draws.

use std::path::{Path, PathBuf};

use arcglyph::{Font, GlyphId};

use crate::Result;

const FOLDER: &str = "/usr/share/fonts";
const PACKAGES: &str = "fonts-roboto-unhinted fonts-ebgaramond fonts-noto-cjk fonts-inter-variable";

pub struct Subject {
    pub name: &'static str,
    pub path: PathBuf,
    pub bytes: &'static [u8],
    /// For a variable font, the value of its first axis, `wght`.
    pub weight: Option<f32>,
    pub font: Font<'static>,
    pub glyphs: Vec<GlyphId>,
}

pub struct Fonts {
    pub roboto: Subject,
    pub garamond: Subject,
    pub cjk: Subject,
    pub inter: Subject,
}

impl Fonts {
    pub fn find() -> Result<Self> {
        let latin: Vec<char> = ('!'..='\u{17f}').collect();
        // Spread over the whole block, which is ordered by radical and then by stroke count.
        let ideographs: Vec<char> = ('\u{4e00}'..).step_by(20).take(1000).collect();
        Ok(Self {
            roboto: Subject::open("roboto", "Roboto-Regular.ttf", None, &latin)?,
            garamond: Subject::open("garamond", "EBGaramond12-Regular.otf", None, &latin)?,
            cjk: Subject::open("cjk", "NotoSerifCJK-Regular.ttc", None, &ideographs)?,
            inter: Subject::open("inter", "Inter.var.ttf", Some(700.0), &latin)?,
        })
    }

    pub fn static_fonts(&self) -> [&Subject; 3] {
        [&self.roboto, &self.garamond, &self.cjk]
    }
}

impl Subject {
    fn open(name: &'static str, file: &str, weight: Option<f32>, text: &[char]) -> Result<Self> {
        let path = search(Path::new(FOLDER), file).ok_or_else(|| {
            format!("{file} is not under {FOLDER}; run: apt-get install {PACKAGES}")
        })?;
        let bytes: &[u8] = std::fs::read(&path)?.leak();
        let mut font = Font::from_slice(bytes, 0)?;
        if let Some(weight) = weight {
            font = font.at_location(&[("wght", weight)])?;
        }
        let mut glyphs: Vec<_> = text
            .iter()
            .filter_map(|&character| font.glyph_for(character))
            .collect();
        glyphs.retain(|&glyph| {
            font.outline(glyph)
                .is_ok_and(|path| path.iter().next().is_some())
        });
        Ok(Self {
            name,
            path,
            bytes,
            weight,
            font,
            glyphs,
        })
    }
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
