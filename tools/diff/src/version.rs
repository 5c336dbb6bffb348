//! What the comparison needs to know of either side.

use arcglyph::Bitmap;
use arcglyph::lyon_path::Path;

use crate::colors::Colors;
use crate::error::Cause;
use crate::facts::Facts;
use crate::item::Item;
use crate::space::{Position, Region};

/// One side of a comparison: a font, or what a store holds of one.
pub trait Version: Send + Sync {
    fn inventory(&self) -> &Inventory;

    /// A drawer for one thread.
    fn drawer(&self) -> Box<dyn Drawer + '_>;

    /// Items of one batch are cheapest to draw together, a location and a size at a time.
    fn batch_of(&self, item: usize) -> usize;

    /// Whether an item that it has without colours truly has none.
    fn knows_colors(&self) -> bool {
        false
    }

    /// The glyphs that an item is built from, at any depth, if the version knows them.
    fn parts(&self, _item: usize) -> Vec<usize> {
        Vec::new()
    }
}

/// A location by its place in the inventory's list, or any other point of the design space.
#[derive(Clone, Copy, Debug)]
pub enum Place<'a> {
    Listed(usize),
    At(&'a Position),
}

/// Draws a version's items. Items and sizes are given by their places in the lists.
pub trait Drawer {
    fn bitmap(&mut self, item: usize, place: Place<'_>, size: usize) -> Result<Bitmap, Cause>;

    /// As [`bitmap`](Self::bitmap), for many items.
    fn bitmaps(
        &mut self,
        items: &[usize],
        place: Place<'_>,
        size: usize,
    ) -> Vec<Result<Bitmap, Cause>> {
        items
            .iter()
            .map(|&item| self.bitmap(item, place, size))
            .collect()
    }

    /// The item in RGBA, if it has colours and the version can draw them there.
    fn picture(
        &mut self,
        _item: usize,
        _place: Place<'_>,
        _size: usize,
    ) -> Result<Option<Bitmap>, Cause> {
        Ok(None)
    }

    /// A glyph's colours, if the version can tell them there.
    fn colors(&mut self, _item: usize, _position: &Position) -> Result<Option<Colors>, Cause> {
        Ok(None)
    }

    /// The outline in font units, if the version keeps outlines.
    fn outline(&mut self, item: usize, place: Place<'_>) -> Result<Option<Path>, Cause>;

    /// A glyph's advance, if the version can tell it there.
    fn advance(&mut self, _item: usize, _position: &Position) -> Result<Option<f32>, Cause> {
        Ok(None)
    }

    /// A hash of a glyph's hinted outlines. Zero if hinting leaves it as it is.
    fn hinting(&mut self, _item: usize) -> Result<u64, Cause> {
        Ok(0)
    }

    /// A glyph's hinted outline in pixels, if the version can make it.
    fn hinted_outline(&mut self, _item: usize, _size: f32) -> Option<Path> {
        None
    }

    /// A line's glyphs from left to right, if the version knows them.
    fn steps(&mut self, _item: usize, _location: usize) -> Result<Vec<Step>, Cause> {
        Ok(Vec::new())
    }
}

/// A glyph of a shaped line.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub title: String,
    /// Of its outline and its colours.
    pub fingerprint: u64,
    /// In font units.
    pub origin: [f32; 2],
}

#[derive(Debug)]
pub struct Inventory {
    /// The file or folder, for messages.
    pub label: String,
    pub units_per_em: f64,
    /// The names of the locations in the design space.
    pub locations: Vec<String>,
    /// Where each of those is. A store of format 1 does not know.
    pub positions: Vec<Position>,
    pub entries: Vec<Entry>,
    /// A store of format 1 has none.
    pub facts: Option<Facts>,
}

/// What lies behind a glyph's shapes. All is zero or empty where it is not known.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Anatomy {
    /// Where its masters act.
    pub regions: Vec<Region>,
    /// A hash of its outline and advance in every master.
    pub masters: u64,
    /// A hash of its hints and of what they draw on. Equal hints need not be run.
    pub hints: u64,
    /// A hash of how its components are placed.
    pub recipe: u64,
    /// Whether it is a source's glyph that is not exported. Those are compared only when named.
    pub is_hidden: bool,
}

/// An item as one version has it.
#[derive(Clone, Debug)]
pub struct Entry {
    pub item: Item,
    /// One shape for each location, or none if the item is broken.
    pub shapes: Vec<Shape>,
    pub anatomy: Anatomy,
    /// Why the item cannot be read.
    pub fault: Option<String>,
}

impl From<Item> for Entry {
    /// An entry whose shapes are yet to be read.
    fn from(item: Item) -> Self {
        Self {
            item,
            shapes: Vec::new(),
            anatomy: Anatomy::default(),
            fault: None,
        }
    }
}

/// An item at one location, in brief.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    /// A hash of the outline and the size of the em. Equal outlines need not be drawn.
    pub fingerprint: u64,
    /// In font units.
    pub advance: f32,
    pub colors: Colors,
}

impl Shape {
    /// A hash of the outline and the colours. For a plain glyph it is the fingerprint.
    pub fn look(&self) -> u64 {
        self.fingerprint ^ self.colors.drawing
    }
}
