//! Pixels, lent to Python as a buffer.

use std::ffi::{c_int, c_void};
use std::path::PathBuf;
use std::ptr::null_mut;

use arcglyph::PixelMode;
use arcglyph_cli::shared::write_file;
use pyo3::exceptions::PyBufferError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use pyo3::{ffi, intern};

use crate::calls::detached;

/// Rows of pixels from the top down, which NumPy and Pillow take without a copy. 255 is ink, except in RGBA.
#[derive(Debug)]
#[pyclass(module = "arcglyph", frozen)]
pub struct Bitmap {
    pixels: arcglyph::Bitmap,
    /// Rows, columns and channels, and the bytes from one of each to the next. A buffer points at these.
    shape: [ffi::Py_ssize_t; 3],
    strides: [ffi::Py_ssize_t; 3],
}

impl From<arcglyph::Bitmap> for Bitmap {
    fn from(pixels: arcglyph::Bitmap) -> Self {
        let [rows, columns] = [pixels.height(), pixels.width()].map(|side| side as isize);
        let channels = pixels.mode().bytes_per_pixel() as isize;
        Self {
            pixels,
            shape: [rows, columns, channels],
            strides: [columns * channels, channels, 1],
        }
    }
}

impl Bitmap {
    /// Pixels of one channel have no axis for it.
    fn axes(&self) -> &[ffi::Py_ssize_t] {
        &self.shape[..if self.shape[2] == 1 { 2 } else { 3 }]
    }
}

#[pymethods]
impl Bitmap {
    /// The number of columns.
    #[getter]
    fn width(&self) -> u32 {
        self.pixels.width()
    }

    /// The number of rows.
    #[getter]
    fn height(&self) -> u32 {
        self.pixels.height()
    }

    /// How far right of the origin the left edge is.
    #[getter]
    fn left(&self) -> i64 {
        self.pixels.left()
    }

    /// How far above the baseline the top edge is.
    #[getter]
    fn top(&self) -> i64 {
        self.pixels.top()
    }

    /// How far the pen moves after a glyph, in pixels. It is zero for a text.
    #[getter]
    fn advance(&self) -> f64 {
        self.pixels.advance().0
    }

    /// What a pixel holds.
    #[getter]
    fn mode(&self) -> &'static str {
        match self.pixels.mode() {
            PixelMode::Mono => "mono",
            PixelMode::LcdRgb => "lcd-rgb",
            PixelMode::LcdBgr => "lcd-bgr",
            PixelMode::Rgba => "rgba",
            _ => "grey",
        }
    }

    /// The bytes of a PNG file of these pixels.
    fn to_png(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        detached(py, || Ok(self.pixels.to_png()?))
    }

    /// Writes a PNG file. An older file stays whole until the new one is.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        detached(py, || {
            write_file(&path, |out| Ok(out.write_all(&self.pixels.to_png()?)?))
        })
    }

    /// What a notebook shows: black ink on white, or the colours as they are.
    fn _repr_png_(&self, py: Python<'_>) -> PyResult<Option<Vec<u8>>> {
        use arcglyph::internal::png::{Compression, encode};

        if self.pixels.is_empty() {
            return Ok(None);
        }
        detached(py, || {
            let mut image = self.pixels.to_image();
            if self.pixels.mode() != PixelMode::Rgba {
                image.invert();
            }
            let size = [image.width(), image.height()];
            Ok(Some(encode(
                image.as_bytes(),
                size,
                image.color(),
                Compression::SMALL,
            )?))
        })
    }

    fn __repr__(&self) -> String {
        let (width, height, mode) = (self.width(), self.height(), self.mode());
        format!(
            "<arcglyph.Bitmap {width}x{height} {mode}, left {}, top {}>",
            self.left(),
            self.top()
        )
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.pixels == other.pixels
    }

    /// Pillow asks for the shape here, and then takes the buffer.
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let interface = PyDict::new(py);
        interface.set_item(intern!(py, "version"), 3)?;
        interface.set_item(intern!(py, "typestr"), intern!(py, "|u1"))?;
        interface.set_item(
            intern!(py, "shape"),
            pyo3::types::PyTuple::new(py, self.axes())?,
        )?;
        Ok(interface)
    }

    /// See <https://docs.python.org/3/c-api/buffer.html#buffer-request-types>.
    #[expect(unsafe_code)]
    unsafe fn __getbuffer__(
        this: Bound<'_, Self>,
        view: *mut ffi::Py_buffer,
        flags: c_int,
    ) -> PyResult<()> {
        let asks = |flag| flags & flag == flag;
        // SAFETY: Python passes null, or a view that is ours to fill. Whatever it is given to point at is
        // part of this frozen object, which does not move, and `obj` keeps that alive as long as the view.
        let Some(view) = (unsafe { view.as_mut() }) else {
            return Err(PyBufferError::new_err("there is no view to fill"));
        };
        if asks(ffi::PyBUF_WRITABLE) || asks(ffi::PyBUF_F_CONTIGUOUS) {
            view.obj = null_mut();
            return Err(PyBufferError::new_err(
                "a bitmap is read-only, and in the order of its rows",
            ));
        }
        let bitmap = this.get();
        let given = |flag, values: &[isize]| {
            if asks(flag) {
                values.as_ptr().cast_mut()
            } else {
                null_mut()
            }
        };
        view.buf = bitmap.pixels.data().as_ptr().cast::<c_void>().cast_mut();
        view.len = bitmap.pixels.data().len() as isize;
        (view.readonly, view.itemsize) = (1, 1);
        view.format = if asks(ffi::PyBUF_FORMAT) {
            c"B".as_ptr().cast_mut()
        } else {
            null_mut()
        };
        view.ndim = if asks(ffi::PyBUF_ND) {
            bitmap.axes().len() as c_int
        } else {
            1
        };
        view.shape = given(ffi::PyBUF_ND, &bitmap.shape);
        view.strides = given(ffi::PyBUF_STRIDES, &bitmap.strides);
        (view.suboffsets, view.internal) = (null_mut(), null_mut());
        view.obj = this.into_any().into_ptr();
        Ok(())
    }
}
