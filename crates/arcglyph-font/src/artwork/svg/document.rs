//! Cuts one glyph out of a document that may hold thousands, so that usvg reads only that glyph,
//! and measures it against the limits first.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use std::collections::HashMap;
use std::io::Read;

use quick_xml::events::{BytesStart, Event};

use super::{Fault, INVALID};
use crate::limits::{Limit, MAX_PAINT_DEPTH, MAX_SVG_GLYPH_SIZE, MAX_SVG_SIZE};
use crate::{Color, GlyphId};

/// The longest chain of elements that refer to each other.
const MOST_REFERENCES_DEEP: usize = 12;

/// A document's text, and where its parts are.
#[derive(Default)]
pub(super) struct Document {
    text: String,
    doctype: Range<usize>,
    /// The outermost element's start tag, and all of that element.
    root_tag: Range<usize>,
    root: Range<usize>,
    root_name: String,
    /// Which of `width`, `height` and `color` that tag sets.
    root_sets: [bool; 3],
    styles: Vec<Range<usize>>,
    elements: HashMap<String, Range<usize>>,
}

impl Document {
    pub fn index(data: &[u8]) -> Result<Self, Fault> {
        let text = unpack(data)?;
        let text = text.trim_start_matches('\u{FEFF}');
        let mut document = Self {
            text: text.into(),
            ..Self::default()
        };
        let mut reader = quick_xml::Reader::from_str(text);
        let mut open = Vec::new();
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event().map_err(|_| INVALID)?;
            let end = reader.buffer_position() as usize;
            match event {
                // usvg's parser recurses into each element.
                Event::Start(_) if open.len() == MAX_PAINT_DEPTH => {
                    return Err(Fault::Over(Limit::Layers));
                }
                Event::Start(tag) => open.push((tag, start..end)),
                Event::Empty(tag) => document.add(&tag, start..end, end, open.is_empty()),
                Event::End(_) => {
                    let (tag, range) = open.pop().ok_or(INVALID)?;
                    document.add(&tag, range, end, open.is_empty());
                }
                Event::DocType(_) => document.doctype = start..end,
                Event::Eof if document.root.is_empty() => return Err(INVALID),
                Event::Eof => return document.check_entities().map(|()| document),
                _ => {}
            }
        }
    }

    fn add(&mut self, tag: &BytesStart<'_>, tag_range: Range<usize>, end: usize, is_root: bool) {
        let (range, attribute) = (tag_range.start..end, |name: &str| {
            tag.try_get_attribute(name).ok().flatten()
        });
        if is_root {
            (self.root_tag, self.root) = (tag_range, range.clone());
            self.root_name = tag.name().as_ref().into();
            self.root_sets = ["width", "height", "color"].map(|name| attribute(name).is_some());
        }
        if tag.local_name().as_ref() == "style" {
            self.styles.push(range.clone());
        }
        if let Some(id) = attribute("id") {
            self.elements.entry(id.value.into()).or_insert(range);
        }
    }

    /// Illustrator declares entities for its namespaces. Any that could hide elements from the
    /// limits, or multiply the text, are refused.
    fn check_entities(&self) -> Result<(), Fault> {
        let declared = &self.text[self.doctype.clone()];
        let is_plain = !declared.contains('&')
            && declared.matches('<').count() == declared.matches("<!").count();
        match is_plain {
            false => Err(Fault::Broken(
                "its SVG document declares entities that hold markup",
            )),
            _ if declared
                .len()
                .saturating_mul(self.text.matches('&').count())
                > MAX_SVG_SIZE =>
            {
                Err(Fault::Over(Limit::SvgSize))
            }
            true => Ok(()),
        }
    }

    /// A document of the glyph's element and all that it refers to. The specification has the
    /// element drawn as by `<use>`, in a viewport of one em.
    pub fn excerpt(
        &self,
        glyph: GlyphId,
        units_per_em: u16,
        foreground: Color,
    ) -> Result<String, Fault> {
        let id = format!("glyph{glyph}");
        let element = self
            .elements
            .get(&id)
            .ok_or(Fault::Broken("its SVG document has no element for it"))?;
        let mut sizes = HashMap::new();
        let mut total = 0;
        for part in self.styles.iter().chain([element]) {
            total += self.measure(part, 0, &mut sizes)?;
            if total > MAX_SVG_GLYPH_SIZE {
                return Err(Fault::Over(Limit::SvgSize));
            }
        }

        let part = |range: &Range<usize>| &self.text[range.clone()];
        let name = &self.root_name;
        let mut text = format!("{}<{name}", part(&self.doctype));
        let defaults = [
            format!(" width='{units_per_em}'"),
            format!(" height='{units_per_em}'"),
            format!(" color='{foreground}'"),
        ];
        text.extend(
            defaults
                .into_iter()
                .zip(self.root_sets)
                .filter(|(_, is_set)| !is_set)
                .map(|(default, _)| default),
        );
        if *element == self.root {
            text += part(element).get(1 + name.len()..).ok_or(INVALID)?;
        } else {
            let prefix = name.strip_suffix("svg").ok_or(INVALID)?;
            text += part(&self.root_tag).get(1 + name.len()..).ok_or(INVALID)?;
            text += &format!("<{prefix}defs>");
            let mut parts: Vec<_> = sizes.into_keys().collect();
            parts.sort_unstable_by_key(|range| range.start);
            let mut end = 0;
            for range in &parts {
                // One that lies within another has come with it.
                if range.start >= end {
                    text += part(range);
                    end = range.end;
                }
            }
            text += &format!("</{prefix}defs><{prefix}use href='#{id}'/></{name}>");
        }
        // A marker is drawn at every point of a path, which these limits do not see.
        match text.contains("<marker") || text.contains(":marker") {
            true => Err(Fault::Broken(
                "its SVG document has markers, which are not drawn",
            )),
            false => Ok(text),
        }
    }

    /// The bytes of an element, with those of each element that it refers to, as often as it does.
    fn measure(
        &self,
        element: &Range<usize>,
        depth: usize,
        sizes: &mut HashMap<Range<usize>, usize>,
    ) -> Result<usize, Fault> {
        if let Some(&size) = sizes.get(element) {
            return Ok(size);
        }
        if depth > MOST_REFERENCES_DEEP {
            return Err(Fault::Over(Limit::Layers));
        }
        let mut size = element.len();
        for target in references(&self.text[element.clone()]).filter_map(|id| self.elements.get(id))
        {
            size += self.measure(target, depth + 1, sizes)?;
            if size > MAX_SVG_GLYPH_SIZE {
                return Err(Fault::Over(Limit::SvgSize));
            }
        }
        sizes.insert(element.clone(), size);
        Ok(size)
    }
}

/// The ids in each `href="#id"` and `url(#id)`.
fn references(text: &str) -> impl Iterator<Item = &str> {
    let is_padding = |c: char| c.is_ascii_whitespace() || "\"'=".contains(c);
    text.match_indices('#').filter_map(move |(at, _)| {
        let before = text[..at]
            .trim_end_matches(is_padding)
            .trim_end_matches("&quot;");
        let id = text[at + 1..].split(|c| is_padding(c) || ")&#".contains(c));
        id.take(1)
            .find(|_| before.ends_with("href") || before.ends_with("url("))
    })
}

fn unpack(data: &[u8]) -> Result<String, Fault> {
    let (mut bytes, most) = (Vec::new(), MAX_SVG_SIZE as u64 + 1);
    let read = match data.starts_with(b"\x1F\x8B") {
        true => flate2::bufread::GzDecoder::new(data)
            .take(most)
            .read_to_end(&mut bytes),
        false => data.take(most).read_to_end(&mut bytes),
    };
    match read.map_err(|_| INVALID)? {
        ..=MAX_SVG_SIZE => String::from_utf8(bytes).map_err(|_| INVALID),
        _ => Err(Fault::Over(Limit::SvgSize)),
    }
}
