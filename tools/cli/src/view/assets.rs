//! The page's files, built into the program. Nothing is ever served from the disk.

macro_rules! embedded {
    ($($name:literal),* $(,)?) => { [$(($name, include_str!(concat!("assets/", $name)))),*] };
}

const PAGE: &str = include_str!("assets/index.html");

#[rustfmt::skip]
const FILES: &[(&str, &str)] = &embedded![
    "icon.svg", "base.css", "controls.css", "views.css",
    "api.js", "camera.js", "controls.js", "dom.js", "frame.js", "glyph-view.js", "glyphs.js",
    "grid-view.js", "keys.js", "live.js", "main.js", "palettes.js", "run.js", "shaping.js", "stack.js",
    "state.js", "text-view.js", "widgets.js",
];

/// The media type and the contents at a path.
pub(super) fn find(path: &str) -> Option<(&'static str, &'static str)> {
    if path == "/" {
        return Some(("text/html; charset=utf-8", PAGE));
    }
    let wanted = path.strip_prefix("/assets/")?;
    let (name, contents) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let media_type = match name.rsplit_once('.')?.1 {
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        _ => "image/svg+xml",
    };
    Some((media_type, contents))
}
