//! What the comparison needs to know of either side.

use arcglyph::Bitmap;
use arcglyph::lyon_path::Path;

use crate::error::Cause;
use crate::item::Item;

/// One side of a comparison: a font, or what a store holds of one.
pub trait Version: Send + Sync {
    fn inventory(&self) -> &Inventory;

    /// A drawer for one thread.
    fn drawer(&self) -> Box<dyn Drawer + '_>;

    /// Items of one batch are cheapest to draw together, a location and a size at a time.
    fn batch_of(&self, item: usize) -> usize;
}

/// Draws a version's items. Items, locations and sizes are given by their places in the lists.
pub trait Drawer {
    fn bitmap(&mut self, item: usize, location: usize, size: usize) -> Result<Bitmap, Cause>;

    /// The outline in font units, if the version keeps outlines.
    fn outline(&mut self, item: usize, location: usize) -> Result<Option<Path>, Cause>;
}

#[derive(Debug)]
pub struct Inventory {
    /// The file or folder, for messages.
    pub label: String,
    pub units_per_em: f64,
    /// The names of the locations in the design space.
    pub locations: Vec<String>,
    pub entries: Vec<Entry>,
}

/// An item as one version has it.
#[derive(Clone, Debug)]
pub struct Entry {
    pub item: Item,
    /// One shape for each location, or none if the item is broken.
    pub shapes: Vec<Shape>,
    /// Why the item cannot be read.
    pub fault: Option<String>,
}

impl From<Item> for Entry {
    /// An entry whose shapes are yet to be read.
    fn from(item: Item) -> Self {
        Self {
            item,
            shapes: Vec::new(),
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
}
