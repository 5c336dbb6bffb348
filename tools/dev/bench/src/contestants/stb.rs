//! stb_truetype, from the system's `libstb`.
//!
//! Safety, for every block here: the font's bytes are `'static` and are a sound font, each shape comes
//! from `stbtt_GetGlyphShape` and is not used once freed, and each buffer is as large as the call is told.

use std::ffi::{c_int, c_void};
use std::ptr;

use super::{Contestant, Mode, Picture};
use crate::Result;
use crate::fonts::Subject;

/// Room for a `stbtt_fontinfo`, which takes 160 bytes.
type FontInfo = [u64; 32];

#[repr(C)]
struct Target {
    width: c_int,
    height: c_int,
    stride: c_int,
    pixels: *mut u8,
}

/// What `stbtt_MakeGlyphBitmap` passes on.
const FLATNESS: f32 = 0.35;

#[link(name = "stb")]
unsafe extern "C" {
    fn stbtt_GetFontOffsetForIndex(data: *const u8, index: c_int) -> c_int;
    fn stbtt_InitFont(info: *mut FontInfo, data: *const u8, offset: c_int) -> c_int;
    fn stbtt_GetGlyphShape(info: *const FontInfo, glyph: c_int, shape: *mut *mut c_void) -> c_int;
    fn stbtt_GetGlyphBitmapBox(
        info: *const FontInfo,
        glyph: c_int,
        scale_x: f32,
        scale_y: f32,
        left: *mut c_int,
        top: *mut c_int,
        right: *mut c_int,
        bottom: *mut c_int,
    );
    fn stbtt_Rasterize(
        target: *mut Target,
        flatness: f32,
        shape: *mut c_void,
        vertices: c_int,
        scale_x: f32,
        scale_y: f32,
        shift_x: f32,
        shift_y: f32,
        left: c_int,
        top: c_int,
        invert: c_int,
        context: *mut c_void,
    );
    fn stbtt_FreeShape(info: *const FontInfo, shape: *mut c_void);
}

#[derive(Clone, Copy)]
struct Shape {
    vertices: *mut c_void,
    count: c_int,
    /// Left, top, right and bottom, y down.
    frame: [c_int; 4],
}

pub struct Stb {
    info: Box<FontInfo>,
    scale: f32,
    glyphs: Vec<c_int>,
    prepared: Vec<Shape>,
    bytes: Vec<u8>,
}

impl Stb {
    pub fn new(subject: &Subject, size: f32) -> Result<Self> {
        let (mut info, data) = (Box::new([0; 32]), subject.bytes.as_ptr());
        if unsafe { stbtt_InitFont(&mut *info, data, stbtt_GetFontOffsetForIndex(data, 0)) } == 0 {
            return Err("stb_truetype cannot open the font".into());
        }
        let mut stb = Self {
            info,
            scale: size / f32::from(subject.font.units_per_em()),
            glyphs: subject.glyphs.iter().map(|glyph| glyph.0.into()).collect(),
            prepared: Vec::new(),
            bytes: Vec::new(),
        };
        stb.prepared = stb.glyphs.iter().map(|&glyph| stb.read(glyph)).collect();
        Ok(stb)
    }

    fn read(&self, glyph: c_int) -> Shape {
        let (mut vertices, mut frame) = (ptr::null_mut(), [0; 4]);
        let [left, top, right, bottom] = &mut frame;
        let (info, scale) = (&*self.info, self.scale);
        let count = unsafe {
            stbtt_GetGlyphBitmapBox(info, glyph, scale, scale, left, top, right, bottom);
            stbtt_GetGlyphShape(info, glyph, &mut vertices)
        };
        Shape {
            vertices,
            count,
            frame,
        }
    }
}

impl Contestant for Stb {
    /// Cold, these are the steps of `stbtt_MakeGlyphBitmap`, which would work out the box a second time.
    fn draw(&mut self, mode: Mode, index: usize) -> Picture<'_> {
        let shape = match mode {
            Mode::Warm => self.prepared[index],
            _ => self.read(self.glyphs[index]),
        };
        let [left, top, right, bottom] = shape.frame;
        let (width, height, scale) = (right - left, bottom - top, self.scale);
        self.bytes.resize((width * height) as usize, 0);
        let mut target = Target {
            width,
            height,
            stride: width,
            pixels: self.bytes.as_mut_ptr(),
        };
        unsafe {
            let Shape {
                vertices, count, ..
            } = shape;
            stbtt_Rasterize(
                &mut target,
                FLATNESS,
                vertices,
                count,
                scale,
                scale,
                0.0,
                0.0,
                left,
                top,
                1,
                ptr::null_mut(),
            );
            if mode != Mode::Warm {
                stbtt_FreeShape(&*self.info, vertices);
            }
        }
        Picture {
            left: left.into(),
            top: (-top).into(),
            width: width as usize,
            bytes: &self.bytes,
        }
    }
}
