//! Pieces of HTML and SVG, each written through `Display`.

use core::fmt::{self, Display, Formatter, Write};

use super::wording::Decimal;
use crate::lyon_path::{Event, Path, math::Point};

/// Text that stays text in an HTML or SVG element or quoted attribute.
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            '\t' | '\n' | '\r' => f.write_char(c),
            // XML has no way to write these, not even as references.
            '\0'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(c),
        })
    }
}

/// A path as the value of SVG's `d` attribute, in the path's own coordinates.
#[derive(Clone, Copy, Debug)]
pub struct PathData<'a>(pub &'a Path);

impl Display for PathData<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|event| match event {
            Event::Begin { at } => command(f, 'M', &[at]),
            Event::Line { to, .. } => command(f, 'L', &[to]),
            Event::Quadratic { ctrl, to, .. } => command(f, 'Q', &[ctrl, to]),
            Event::Cubic {
                ctrl1, ctrl2, to, ..
            } => command(f, 'C', &[ctrl1, ctrl2, to]),
            Event::End { .. } => f.write_char('Z'),
        })
    }
}

fn command(f: &mut Formatter<'_>, letter: char, points: &[Point]) -> fmt::Result {
    let mut before = letter;
    for point in points {
        let (x, y) = (Decimal(point.x.into()), Decimal(point.y.into()));
        write!(f, "{before}{x} {y}")?;
        before = ' ';
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use crate::lyon_path::math::point;

    use super::*;

    #[test]
    fn markup_in_text_stays_text() {
        let escaped = Escaped("<a b='c'>&\"\x01").to_string();
        assert_eq!(escaped, "&lt;a b=&#39;c&#39;&gt;&amp;&quot;\u{FFFD}");
    }

    #[test]
    fn path_data_is_short_and_closed() {
        let mut path = Path::builder();
        path.begin(point(-0.0001, 1.5));
        path.quadratic_bezier_to(point(2.0, 3.0), point(4.1, 5.0));
        path.end(false);
        assert_eq!(PathData(&path.build()).to_string(), "M0 1.5Q2 3 4.1 5Z");
    }
}
