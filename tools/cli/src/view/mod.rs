//! The live page of `arcglyph view`.
//!
//! `watch` notices a save, and `live` holds each font as it was last good, and compares it with the
//! one before. `server` guards each request and `api` answers it. The page itself is in `assets/`.

mod api;
mod assets;
mod live;
mod query;
mod server;
mod study;
mod watch;

pub use live::Live;
pub use server::Server;
pub use watch::Watch;
