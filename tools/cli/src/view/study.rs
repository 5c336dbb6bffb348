//! What takes a look at a whole font, and is kept until the next save.

use std::sync::{Arc, OnceLock};

use arcglyph::Font;
use arcglyph_diff::internal::Rules;
use arcglyph_proof::review::{Reviewer, Styles};

#[derive(Debug)]
pub(super) struct Study {
    font: Font<'static>,
    rules: OnceLock<Rules>,
    styles: OnceLock<Arc<Styles>>,
    /// The last that were learnt before this save.
    earlier_styles: Option<Arc<Styles>>,
}

impl Study {
    pub fn new(font: &Font<'static>, earlier: Option<&Self>) -> Arc<Self> {
        let earlier_styles = earlier.and_then(Self::styles_at_hand);
        Arc::new(Self {
            font: font.clone(),
            rules: OnceLock::new(),
            styles: OnceLock::new(),
            earlier_styles,
        })
    }

    pub fn rules(&self) -> &Rules {
        self.rules.get_or_init(|| Rules::of(&self.font))
    }

    pub fn styles(&self, reviewer: &Reviewer<'_>) -> Arc<Styles> {
        self.styles.get_or_init(|| reviewer.styles().into()).clone()
    }

    /// A save seldom changes a font's styles, so the picture that follows it makes do with older ones.
    pub fn recent_styles(&self, reviewer: &Reviewer<'_>) -> Arc<Styles> {
        self.styles_at_hand()
            .unwrap_or_else(|| self.styles(reviewer))
    }

    fn styles_at_hand(&self) -> Option<Arc<Styles>> {
        self.styles.get().or(self.earlier_styles.as_ref()).cloned()
    }
}
