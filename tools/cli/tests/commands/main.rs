//! The real program, run in temporary folders.

mod atlas;
mod bitmaps;
mod color;
mod diff;
mod findings;
mod format_1;
mod general;
mod inspect;
mod outline;
mod pdf;
mod proof;
mod render;
mod sheet;
mod snapshot;
mod sources;
mod store_safety;
mod support;
mod system;
mod view;
mod whole_font;
