//! Where results go.

mod destination;

pub use destination::{Destination, print, print_json, protect_input, write_file};
