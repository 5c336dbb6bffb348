//! Small sources of our own, read as a user's would be. None needs a compiler.

mod designspace;
mod glyphs;
mod limits;
mod support;
mod ufo;
