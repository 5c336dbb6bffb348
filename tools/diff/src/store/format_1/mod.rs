//! Stores of format 1, which are still checked and accepted into, but no longer made.

pub mod format;
mod read;
mod write;

pub use self::read::{StoredVersion, read_manifest};
pub use self::write::Plan;
