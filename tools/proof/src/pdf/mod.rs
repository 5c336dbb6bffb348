//! PDF, in vectors. Lengths are points, y down from a page's top left corner.
//!
//! A file holds no time but the one that it is given, so the same drawing gives the same bytes.

mod artwork;
mod labels;

use std::collections::{BTreeSet, HashMap};

use anyhow::Result;
use arcglyph::internal::artwork::Artwork;
use arcglyph::lyon_path::Path;
use arcglyph::{Affine, Error, Font, GlyphId, RenderOptions};
use kurbo::{BezPath, PathEl, Point, Rect, Shape, Size};
use pdf_writer::types::{LineCapStyle, LineJoinStyle, PageMode};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref, TextStr};

use self::labels::Labels;
use crate::drawing::{DASHES, mapped_path};
use crate::ink::Ink;
use crate::{Color, Date};

/// Readers need not show a page with a longer side. A larger one is given larger units.
const LONGEST_SIDE: f64 = 14_400.0;
const CATALOG: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
/// One dictionary serves every page.
const RESOURCES: Ref = Ref::new(3);

/// A PDF in the making. Drawing goes to its last page, unless it is turned back.
pub struct Document {
    objects: Objects,
    title: String,
    pages: Vec<Page>,
    current: usize,
    /// The form for each glyph's outline, by its content, so that each is stored once.
    outlines: HashMap<Vec<u8>, Ref>,
    /// The same for colour glyphs, by the bits of their bounds.
    artworks: HashMap<[u64; 4], Vec<(Artwork, Ref)>>,
    forms: Vec<Ref>,
    shadings: Vec<Ref>,
    /// Graphics states, beside those for `opacities`.
    states: Vec<Ref>,
    opacities: BTreeSet<u8>,
    labels: Labels,
    /// Each title, with its page.
    bookmarks: Vec<(String, usize)>,
}

impl std::fmt::Debug for Document {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Document")
            .field("title", &self.title)
            .finish_non_exhaustive()
    }
}

struct Page {
    size: Size,
    /// Points to the page's unit.
    unit: f64,
    content: Content,
}

struct Objects {
    pdf: Pdf,
    next: Ref,
}

impl Objects {
    fn stream(&mut self, content: &[u8]) -> Ref {
        let id = self.next.bump();
        self.pdf
            .stream(id, &deflated(content))
            .filter(Filter::FlateDecode);
        id
    }
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}

/// To a thousandth, which keeps the file small.
fn number(value: f64) -> f32 {
    crate::measures::rounded(value) as f32
}

fn pdf_rect(area: Rect) -> pdf_writer::Rect {
    pdf_writer::Rect::new(
        number(area.x0),
        number(area.y0),
        number(area.x1),
        number(area.y1),
    )
}

fn form_name(id: Ref) -> String {
    format!("X{}", id.get())
}

/// PDF has no quadratic curves, so each becomes the cubic of the same shape.
fn trace(content: &mut Content, path: &BezPath) {
    let (mut start, mut last) = (Point::ZERO, Point::ZERO);
    for element in path {
        let mut curve = |points: [Point; 3]| {
            let [a, b, c] = points.map(|point| [point.x, point.y].map(number));
            content.cubic_to(a[0], a[1], b[0], b[1], c[0], c[1]);
        };
        match element {
            PathEl::QuadTo(control, to) => curve([
                last.lerp(control, 2.0 / 3.0),
                to.lerp(control, 2.0 / 3.0),
                to,
            ]),
            PathEl::CurveTo(first, second, to) => curve([first, second, to]),
            PathEl::MoveTo(to) => {
                content.move_to(number(to.x), number(to.y));
                start = to;
            }
            PathEl::LineTo(to) => _ = content.line_to(number(to.x), number(to.y)),
            PathEl::ClosePath => _ = content.close_path(),
        }
        last = element.end_point().unwrap_or(start);
    }
}

impl Document {
    /// A document with no pages yet.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            objects: Objects {
                pdf: Pdf::new(),
                next: Ref::new(RESOURCES.get() + 1),
            },
            title: title.into(),
            pages: Vec::new(),
            current: 0,
            outlines: HashMap::new(),
            artworks: HashMap::new(),
            forms: Vec::new(),
            shadings: Vec::new(),
            states: Vec::new(),
            opacities: BTreeSet::new(),
            labels: Labels::default(),
            bookmarks: Vec::new(),
        }
    }

    pub(crate) fn add_page(&mut self, size: Size) {
        let (unit, mut content) = (
            (size.max_side() / LONGEST_SIDE).ceil().max(1.0),
            Content::new(),
        );
        content
            .transform([1.0, 0.0, 0.0, -1.0, 0.0, size.height].map(|value| (value / unit) as f32));
        content
            .set_line_cap(LineCapStyle::RoundCap)
            .set_line_join(LineJoinStyle::RoundJoin);
        self.current = self.pages.len();
        self.pages.push(Page {
            size,
            unit,
            content,
        });
    }

    pub(crate) fn turn_to(&mut self, page: usize) {
        self.current = page;
    }

    pub(crate) fn bookmark(&mut self, title: impl Into<String>) {
        self.bookmarks.push((title.into(), self.current));
    }

    fn content(&mut self) -> &mut Content {
        &mut self.pages[self.current].content
    }

    /// Draws through `transform`, and only within `clip`, which is on the far side of it.
    pub(crate) fn within<T>(
        &mut self,
        transform: Affine,
        clip: Option<Rect>,
        draw: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let content = self.content().save_state();
        content.transform(transform.coefficients().map(|value| value as f32));
        if let Some(area) = clip {
            content.rect(
                number(area.x0),
                number(area.y0),
                number(area.width()),
                number(area.height()),
            );
            content.clip_nonzero().end_path();
        }
        let result = draw(self);
        self.content().restore_state();
        result
    }

    /// Draws in one colour. If that is translucent, what is drawn does not darken where it overlaps.
    pub(crate) fn in_color<T>(&mut self, color: Color, draw: impl FnOnce(&mut Self) -> T) -> T {
        if color.alpha == 255 {
            return self.with_paint(color, draw);
        }
        let outer = std::mem::replace(self.content(), Content::new());
        let result = self.with_paint(Color::opaque(color.rgb), draw);
        let inner = deflated(&std::mem::replace(self.content(), outer).finish());
        let (id, area) = (
            self.objects.next.bump(),
            self.pages[self.current].size.to_rect(),
        );
        let mut form = self.objects.pdf.form_xobject(id, &inner);
        form.bbox(pdf_rect(area))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Resources"), RESOURCES);
        form.group().transparency();
        form.finish();
        self.forms.push(id);
        self.with_paint(color, |document| {
            _ = document.content().x_object(Name(form_name(id).as_bytes()))
        });
        result
    }

    fn with_paint<T>(&mut self, color: Color, draw: impl FnOnce(&mut Self) -> T) -> T {
        let [red, green, blue] = color.rgb.map(|level| number(f64::from(level) / 255.0));
        let content = self.content().save_state();
        // A printer sets grey with black ink alone, and so more sharply.
        match color.is_grey() {
            true => content.set_fill_gray(red).set_stroke_gray(red),
            false => content
                .set_fill_rgb(red, green, blue)
                .set_stroke_rgb(red, green, blue),
        };
        if color.alpha < 255 {
            content.set_parameters(Name(format!("A{}", color.alpha).as_bytes()));
            self.opacities.insert(color.alpha);
        }
        let result = draw(self);
        self.content().restore_state();
        result
    }

    pub(crate) fn fill(&mut self, path: &BezPath, color: Color) {
        if color.alpha > 0 && !path.is_empty() {
            self.with_paint(color, |document| {
                trace(document.content(), path);
                document.content().fill_nonzero();
            });
        }
    }

    pub(crate) fn stroke(&mut self, path: &BezPath, color: Color, width: f64, is_dashed: bool) {
        if !path.is_empty() {
            self.with_paint(color, |document| {
                let content = document.content().set_line_width(number(width));
                if is_dashed {
                    content.set_dash_pattern(DASHES.map(number), 0.0);
                }
                trace(content, path);
                content.stroke();
            });
        }
    }

    /// Fills an outline through each of `transforms`, in the [current colour](Self::in_color).
    pub(crate) fn outline(&mut self, outline: &Path, transforms: impl IntoIterator<Item = Affine>) {
        let (path, mut content) = (mapped_path(Affine::IDENTITY, outline), Content::new());
        if path.is_empty() {
            return;
        }
        trace(&mut content, &path);
        content.fill_nonzero();
        let id = *self
            .outlines
            .entry(content.finish().into_vec())
            .or_insert_with_key(|content| {
                let (id, area) = (self.objects.next.bump(), path.bounding_box());
                // Readers clip to the box, and smooth edges reach a little past the outline.
                let margin = area.size().max_side();
                let packed = deflated(content);
                self.objects
                    .pdf
                    .form_xobject(id, &packed)
                    .bbox(pdf_rect(area.inflate(margin, margin)))
                    .filter(Filter::FlateDecode);
                self.forms.push(id);
                id
            });
        self.place_form(id, transforms);
    }

    fn place_form(&mut self, id: Ref, transforms: impl IntoIterator<Item = Affine>) {
        for transform in transforms {
            let [xx, yx, xy, yy, x, y] = transform.coefficients();
            let matrix = [
                xx as f32,
                yx as f32,
                xy as f32,
                yy as f32,
                number(x),
                number(y),
            ];
            self.content()
                .save_state()
                .transform(matrix)
                .x_object(Name(form_name(id).as_bytes()))
                .restore_state();
        }
    }

    /// Draws a glyph at the options' size in points, with its origin at each of `origins`.
    pub(crate) fn glyph(
        &mut self,
        font: &Font,
        glyph: GlyphId,
        options: &RenderOptions,
        origins: &[Point],
    ) -> Result<(), Error> {
        let scale = f64::from(options.size().0) / f64::from(font.units_per_em());
        let place = |origin: &Point| Affine::new([scale, 0.0, 0.0, -scale, origin.x, origin.y]);
        match Ink::of(font, glyph, options)? {
            Ink::Outline(path) => self.outline(&path, origins.iter().map(place)),
            Ink::Artwork(artwork) => self.artwork(&artwork, options, origins.iter().map(place))?,
        }
        Ok(())
    }

    /// The file, which says that it was made on `date`.
    pub fn finish(mut self, date: Option<&Date>) -> Result<Vec<u8>> {
        let fonts = self.labels.write(&mut self.objects)?;
        let Objects { pdf, next } = &mut self.objects;
        let mut resources = pdf
            .indirect(RESOURCES)
            .start::<pdf_writer::writers::Resources<'_>>();
        let named = |dictionary: &mut pdf_writer::Dict<'_>, entries: &[(String, Ref)]| {
            dictionary.pairs(
                entries
                    .iter()
                    .map(|(name, id)| (Name(name.as_bytes()), *id)),
            );
        };
        let states = Vec::from_iter(
            self.opacities
                .iter()
                .map(|alpha| (format!("A{alpha}"), next.bump())),
        );
        named(&mut resources.fonts(), &fonts);
        let by_id = |ids: &[Ref]| Vec::from_iter(ids.iter().map(|&id| (form_name(id), id)));
        named(&mut resources.x_objects(), &by_id(&self.forms));
        named(
            &mut resources.ext_g_states(),
            &[&states[..], &by_id(&self.states)].concat(),
        );
        if !self.shadings.is_empty() {
            named(&mut resources.shadings(), &by_id(&self.shadings));
        }
        resources.finish();
        for (&alpha, &(_, id)) in self.opacities.iter().zip(&states) {
            let opacity = f32::from(alpha) / 255.0;
            pdf.ext_graphics(id)
                .non_stroking_alpha(opacity)
                .stroking_alpha(opacity);
        }

        let mut pages = Vec::new();
        for Page {
            size,
            unit,
            content,
        } in std::mem::take(&mut self.pages)
        {
            let (content, id) = (
                self.objects.stream(&content.finish()),
                self.objects.next.bump(),
            );
            let mut page = self.objects.pdf.page(id);
            page.parent(PAGE_TREE)
                .media_box(pdf_rect((size / unit).to_rect()))
                .contents(content);
            if unit > 1.0 {
                page.user_unit(unit as f32);
            }
            page.pair(Name(b"Resources"), RESOURCES);
            pages.push(id);
        }
        let outline = self.write_bookmarks(&pages);
        let Objects { mut pdf, mut next } = self.objects;
        pdf.pages(PAGE_TREE).count(pages.len() as i32).kids(pages);
        let mut catalog = pdf.catalog(CATALOG);
        catalog.pages(PAGE_TREE);
        if let Some(outline) = outline {
            catalog.outlines(outline).page_mode(PageMode::UseOutlines);
        }
        catalog.finish();
        let mut info = pdf.document_info(next.bump());
        info.title(TextStr(&self.title))
            .producer(TextStr(concat!("arcglyph ", env!("CARGO_PKG_VERSION"))));
        if let Some(date) = date {
            info.pair(
                Name(b"CreationDate"),
                pdf_writer::Str(date.in_pdf().as_bytes()),
            );
        }
        info.finish();
        Ok(pdf.finish())
    }

    fn write_bookmarks(&mut self, pages: &[Ref]) -> Option<Ref> {
        let Objects { pdf, next } = &mut self.objects;
        let ids = Vec::from_iter(self.bookmarks.iter().map(|_| next.bump()));
        let (first, last, root) = (*ids.first()?, *ids.last()?, next.bump());
        pdf.outline(root)
            .first(first)
            .last(last)
            .count(ids.len() as i32);
        for (place, (title, page)) in self.bookmarks.iter().enumerate() {
            let mut item = pdf.outline_item(ids[place]);
            item.title(TextStr(title)).parent(root);
            if let Some(before) = place.checked_sub(1) {
                item.prev(ids[before]);
            }
            if let Some(&after) = ids.get(place + 1) {
                item.next(after);
            }
            item.dest().page(pages[*page]).fit();
        }
        Some(root)
    }
}
