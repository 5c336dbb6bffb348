//! Compares two sets of fonts, style by style.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::Path;

use crate::{Comparison, Error, Input, Options};

/// Fonts that belong together, such as those in one folder.
#[derive(Clone, Debug)]
pub struct Family<'a> {
    label: String,
    fonts: Vec<Input<'a>>,
}

impl<'a> Family<'a> {
    /// Fonts that reports call `label`. Where a font's own label is a file's name, that tells apart
    /// fonts of one style.
    pub fn new(
        label: impl Into<String>,
        fonts: impl IntoIterator<Item = impl Into<Input<'a>>>,
    ) -> Self {
        Self {
            label: label.into(),
            fonts: fonts.into_iter().map(Into::into).collect(),
        }
    }
}

/// Everything that differs between two versions of a family.
#[derive(Debug)]
pub struct FamilyComparison<'a> {
    pub(crate) labels: [String; 2],
    pub(crate) styles: Vec<(String, Comparison<'a>)>,
    pub(crate) added: Vec<String>,
    pub(crate) removed: Vec<String>,
}

impl<'a> FamilyComparison<'a> {
    /// Whether a font was added, removed or changed.
    pub fn has_changes(&self) -> bool {
        self.added.len() + self.removed.len() > 0
            || self
                .styles()
                .any(|(_, comparison)| comparison.has_changes())
    }

    /// Each style that both versions have, by a name that no other has, with its comparison.
    pub fn styles(&self) -> impl ExactSizeIterator<Item = (&str, &Comparison<'a>)> {
        self.styles
            .iter()
            .map(|(style, comparison)| (&**style, comparison))
    }

    /// The labels of the fonts that only the new version has.
    pub fn added(&self) -> impl ExactSizeIterator<Item = &str> {
        self.added.iter().map(String::as_str)
    }

    /// The labels of the fonts that only the old version has.
    pub fn removed(&self) -> impl ExactSizeIterator<Item = &str> {
        self.removed.iter().map(String::as_str)
    }
}

/// Compares each font of `new` with the font of the same style in `old`.
///
/// # Errors
///
/// As for [`diff`](crate::diff), for any pair; also if both families are empty.
pub fn diff_families<'a>(
    old: &Family<'a>,
    new: &Family<'a>,
    options: &Options,
) -> Result<FamilyComparison<'a>, Error> {
    if old.fonts.is_empty() && new.fonts.is_empty() {
        return Err(Error::NothingToCompare);
    }
    let partners = partners(&old.fonts, &new.fonts);
    let (mut styles, mut added) = (Vec::new(), Vec::new());
    for (font, partner) in new.fonts.iter().zip(&partners) {
        let Some(partner) = *partner else {
            added.push(font.label.clone());
            continue;
        };
        let style = font.font.style_name();
        let is_shared = new
            .fonts
            .iter()
            .filter(|other| other.font.style_name() == style)
            .count()
            > 1;
        let name = if is_shared {
            format!("{style} ({})", font.label)
        } else {
            style
        };
        styles.push((
            name,
            crate::diff(old.fonts[partner].clone(), font.clone(), options)?,
        ));
    }
    let removed = old
        .fonts
        .iter()
        .enumerate()
        .filter(|&(place, _)| !partners.contains(&Some(place)));
    Ok(FamilyComparison {
        labels: [old.label.clone(), new.label.clone()],
        styles,
        added,
        removed: removed.map(|(_, font)| font.label.clone()).collect(),
    })
}

/// For each new font, the place of its old one: by the closest likeness that no other font shares.
fn partners(old: &[Input<'_>], new: &[Input<'_>]) -> Vec<Option<usize>> {
    const STYLE: usize = 0;
    const FAMILY: usize = 1;
    const FILE: usize = 2;
    const EXTENSION: usize = 3;
    const WITH_FOLDER: usize = 4;
    let traits = |input: &Input<'_>| {
        let (path, text) = (Path::new(&input.label), |part: Option<&OsStr>| {
            part.unwrap_or_default().to_string_lossy().into_owned()
        });
        let style = input
            .font
            .style_name()
            .replace([' ', '-'], "")
            .to_lowercase();
        [
            style,
            input.font.family_name(),
            text(path.file_name()),
            text(path.extension()),
            text(path.parent().and_then(Path::file_name)),
        ]
    };
    let traits = [old, new].map(|fonts| Vec::from_iter(fonts.iter().map(traits)));
    let mut partners = vec![None; new.len()];
    let likenesses: [&[usize]; 7] = [
        &[STYLE, FILE, WITH_FOLDER],
        &[STYLE, FILE],
        &[STYLE, FAMILY, EXTENSION],
        &[STYLE, FAMILY],
        &[STYLE, EXTENSION],
        &[STYLE],
        &[FILE],
    ];
    for likeness in likenesses {
        let mut alike = HashMap::<Vec<_>, [Vec<usize>; 2]>::new();
        for (side, fonts) in traits.iter().enumerate() {
            let is_open = |place: usize| {
                if side == 0 {
                    !partners.contains(&Some(place))
                } else {
                    partners[place].is_none()
                }
            };
            for (place, font) in fonts
                .iter()
                .enumerate()
                .filter(|&(place, _)| is_open(place))
            {
                alike
                    .entry(likeness.iter().map(|&which| &font[which]).collect())
                    .or_default()[side]
                    .push(place);
            }
        }
        for [old, new] in alike.into_values() {
            if let (&[old], &[new]) = (&old[..], &new[..]) {
                partners[new] = Some(old);
            }
        }
    }
    partners
}
