//! FreeType, through its C interface.
//!
//! Safety, for every block here: each pointer comes from a FreeType call that reported success, and
//! is used only until its owner is dropped. The font's bytes are `'static`.

use std::{mem, ptr, slice};

use arcglyph::GlyphId;
use arcglyph::geometry::Point;
use freetype_sys::*;

use super::{Contestant, Mode, Picture, Style};
use crate::Result;
use crate::fonts::Subject;

fn check(status: FT_Error) {
    assert_eq!(status, 0, "FreeType failed");
}

pub struct Library(FT_Library);

impl Library {
    pub fn new() -> Self {
        let mut library = ptr::null_mut();
        check(unsafe { FT_Init_FreeType(&mut library) });
        Self(library)
    }

    /// Returns false if this FreeType was built without subpixel rendering.
    pub fn use_default_lcd_filter(&self) -> bool {
        unsafe { FT_Library_SetLcdFilter(self.0, FT_LCD_FILTER_DEFAULT) == 0 }
    }

    /// The library is never freed, so a face cannot outlive it.
    pub fn open(&self, bytes: &'static [u8], weight: Option<f32>, size: f32) -> Face {
        let mut face = ptr::null_mut();
        unsafe {
            check(FT_New_Memory_Face(
                self.0,
                bytes.as_ptr(),
                bytes.len() as _,
                0,
                &mut face,
            ));
            if let Some(weight) = weight {
                check(FT_Set_Var_Design_Coordinates(
                    face,
                    1,
                    &((weight * 65536.0) as FT_Fixed),
                ));
            }
            check(FT_Set_Char_Size(face, 0, (size * 64.0) as _, 72, 72));
        }
        Face(face)
    }
}

pub struct Face(FT_Face);

impl Face {
    pub fn glyph_for(&self, character: char) -> GlyphId {
        GlyphId(unsafe { FT_Get_Char_Index(self.0, u32::from(character).into()) } as u16)
    }

    /// A glyph's points in pixels, with those that FreeType leaves implied between two quadratic
    /// controls.
    pub fn outline_points(&mut self, glyph: GlyphId, flags: i32) -> Vec<Point> {
        let outline = unsafe { &(*self.load(glyph, flags)).outline };
        if outline.n_contours == 0 {
            return Vec::new();
        }
        let count = outline.n_points as usize;
        let (stored, tags, ends) = unsafe {
            (
                slice::from_raw_parts(outline.points, count),
                slice::from_raw_parts(outline.tags, count),
                slice::from_raw_parts(outline.contours, outline.n_contours as usize),
            )
        };
        let at = |i: usize| Point::new(stored[i].x as f64, stored[i].y as f64) * (1.0 / 64.0);
        let is_quadratic_control = |i: usize| tags[i] & 3 == 0;
        let (mut points, mut first) = (Vec::new(), 0);
        for last in ends.iter().map(|&last| last as usize) {
            for i in (first..=last).filter(|_| first < last) {
                let next = if i == last { first } else { i + 1 };
                points.push(at(i));
                if is_quadratic_control(i) && is_quadratic_control(next) {
                    points.push(at(i).midpoint(at(next)));
                }
            }
            first = last + 1;
        }
        points
    }

    fn load(&mut self, glyph: GlyphId, flags: i32) -> FT_GlyphSlot {
        unsafe {
            check(FT_Load_Glyph(
                self.0,
                glyph.0.into(),
                flags | FT_LOAD_NO_BITMAP,
            ));
            (*self.0).glyph
        }
    }

    pub fn render(&mut self, glyph: GlyphId, mode: FT_Render_Mode) -> Picture<'_> {
        self.render_with(glyph, FT_LOAD_NO_HINTING, mode)
    }

    fn render_with(&mut self, glyph: GlyphId, flags: i32, mode: FT_Render_Mode) -> Picture<'_> {
        let slot = self.load(glyph, flags);
        unsafe {
            check(FT_Render_Glyph(slot, mode));
            let FT_GlyphSlotRec {
                bitmap,
                bitmap_left,
                bitmap_top,
                ..
            } = &*slot;
            let (width, rows) = (bitmap.pitch as usize, bitmap.rows as usize);
            let bytes = if width * rows == 0 {
                &[]
            } else {
                slice::from_raw_parts(bitmap.buffer, width * rows)
            };
            Picture {
                left: (*bitmap_left).into(),
                top: (*bitmap_top).into(),
                width,
                bytes,
            }
        }
    }
}

impl Drop for Face {
    fn drop(&mut self) {
        unsafe { FT_Done_Face(self.0) };
    }
}

/// A scaled outline, already moved to the corner of its bitmap.
struct Prepared {
    glyph: FT_OutlineGlyph,
    /// Left, top, width and height.
    frame: [FT_Pos; 4],
}

impl Prepared {
    fn new(face: &mut Face, glyph: GlyphId) -> Self {
        unsafe {
            let (mut copy, mut bounds) = (ptr::null_mut(), mem::zeroed());
            check(FT_Get_Glyph(
                face.load(glyph, FT_LOAD_NO_HINTING),
                &mut copy,
            ));
            let glyph: FT_OutlineGlyph = copy.cast();
            FT_Outline_Get_CBox(&(*glyph).outline, &mut bounds);
            let (left, bottom) = (bounds.xMin >> 6, bounds.yMin >> 6);
            let (right, top) = ((bounds.xMax + 63) >> 6, (bounds.yMax + 63) >> 6);
            FT_Outline_Translate(&(*glyph).outline, -left * 64, -bottom * 64);
            Self {
                glyph,
                frame: [left, top, right - left, top - bottom],
            }
        }
    }
}

impl Drop for Prepared {
    fn drop(&mut self) {
        unsafe { FT_Done_Glyph(self.glyph.cast()) };
    }
}

pub struct FreeType {
    library: Library,
    face: Face,
    style: Style,
    glyphs: Vec<GlyphId>,
    prepared: Vec<Prepared>,
    bytes: Vec<u8>,
}

impl FreeType {
    pub fn new(subject: &Subject, size: f32, style: Style) -> Result<Self> {
        let library = Library::new();
        let mut face = library.open(subject.bytes, subject.weight, size);
        let prepared = subject
            .glyphs
            .iter()
            .map(|&glyph| Prepared::new(&mut face, glyph))
            .collect();
        Ok(Self {
            library,
            face,
            style,
            glyphs: subject.glyphs.clone(),
            prepared,
            bytes: Vec::new(),
        })
    }
}

impl Contestant for FreeType {
    fn draw(&mut self, mode: Mode, index: usize) -> Picture<'_> {
        if mode == Mode::Cold {
            let (flags, mode) = match self.style {
                Style::Plain => (FT_LOAD_NO_HINTING, FT_RENDER_MODE_NORMAL),
                Style::Hinted => (FT_LOAD_NO_AUTOHINT, FT_RENDER_MODE_NORMAL),
                Style::Lcd => (FT_LOAD_NO_HINTING, FT_RENDER_MODE_LCD),
            };
            return self.face.render_with(self.glyphs[index], flags, mode);
        }
        let Prepared {
            glyph,
            frame: [left, top, width, rows],
        } = self.prepared[index];
        self.bytes.clear();
        self.bytes.resize((width * rows) as usize, 0);
        unsafe {
            let target = FT_Bitmap {
                rows: rows as _,
                width: width as _,
                pitch: width as _,
                buffer: self.bytes.as_mut_ptr(),
                num_grays: 256,
                pixel_mode: FT_PIXEL_MODE_GRAY as _,
                ..mem::zeroed()
            };
            check(FT_Outline_Get_Bitmap(
                self.library.0,
                &mut (*glyph).outline,
                &target,
            ));
        }
        Picture {
            left: left as _,
            top: top as _,
            width: width as usize,
            bytes: &self.bytes,
        }
    }
}
