//! The strings of the `name` table.
//!
//! See <https://learn.microsoft.com/en-us/typography/opentype/spec/name#name-ids>.

use alloc::string::String;
use alloc::vec::Vec;

use read_fonts::FontRef;
use read_fonts::model::name::Names;
use read_fonts::types::NameId;

use crate::Font;

impl Font<'_> {
    /// The family, such as "Noto Serif", in English if the font has it. Empty if it has none.
    pub fn family_name(&self) -> String {
        self.first_name([NameId::TYPOGRAPHIC_FAMILY_NAME, NameId::FAMILY_NAME])
    }

    /// The style within the family, such as "Bold Italic". Empty if the font has none.
    ///
    /// For a variable font it is the default's style, whatever the location.
    pub fn style_name(&self) -> String {
        self.first_name([NameId::TYPOGRAPHIC_SUBFAMILY_NAME, NameId::SUBFAMILY_NAME])
    }

    /// The font's version, such as "Version 2.37". Empty if the font has none.
    pub fn version(&self) -> String {
        self.first_name([NameId::VERSION_STRING])
    }

    fn first_name<const N: usize>(&self, ids: [NameId; N]) -> String {
        let name = ids.into_iter().find_map(|id| text(&self.tables().raw, id));
        name.unwrap_or_default()
    }
}

/// The names by which a person may ask for an installed face.
#[derive(Clone, Debug, Default)]
pub struct FaceNames {
    /// The typographic family, and the older kind that holds at most four styles, as in "DejaVu
    /// Sans Light".
    pub families: Vec<String>,
    /// The full name, the PostScript name, and each family followed by its style.
    pub full_names: Vec<String>,
}

impl FaceNames {
    /// The names of a face, which need not have outlines. One that cannot be read has none.
    pub fn read(data: &[u8], face_index: u32) -> Self {
        let mut names = Self::default();
        let Ok(font) = FontRef::from_index(data, face_index) else {
            return names;
        };
        for (family, style) in [
            (
                NameId::TYPOGRAPHIC_FAMILY_NAME,
                NameId::TYPOGRAPHIC_SUBFAMILY_NAME,
            ),
            (NameId::FAMILY_NAME, NameId::SUBFAMILY_NAME),
        ] {
            if let Some(family) = text(&font, family) {
                names
                    .full_names
                    .extend(text(&font, style).map(|style| format!("{family} {style}")));
                names.families.push(family);
            }
        }
        let whole = [NameId::FULL_NAME, NameId::POSTSCRIPT_NAME];
        names
            .full_names
            .extend(whole.into_iter().filter_map(|id| text(&font, id)));
        names
    }
}

pub(super) fn full_name(font: &FontRef<'_>) -> Option<String> {
    text(font, NameId::FULL_NAME).or_else(|| text(font, NameId::FAMILY_NAME))
}

/// The most characters kept of a name. Thousands of instances may all share one huge string.
const MAX_NAME_LENGTH: usize = 256;

pub(super) fn text(font: &FontRef<'_>, id: NameId) -> Option<String> {
    let name = Names::from_sfnt(font).get(id)?.english_or_first()?.name();
    let text: String = name.chars().take(MAX_NAME_LENGTH).collect();
    (!text.is_empty()).then_some(text)
}
