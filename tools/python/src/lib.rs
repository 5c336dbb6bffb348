//! The native half of the Python package. `python/arcglyph` gives it defaults, types and documentation.

mod bitmap;
mod calls;
mod comparison;
mod font;
mod options;
mod outline;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use arcglyph_cli::shared::redirect_warnings;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::bitmap::Bitmap;
    #[pymodule_export]
    use crate::comparison::{Comparison, diff, snapshot};
    #[pymodule_export]
    use crate::font::Font;
    #[pymodule_export]
    use crate::outline::Outline;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn start(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        redirect_warnings(Some(crate::calls::hold_warning));
        Ok(())
    }

    #[pyfunction]
    fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        redirect_warnings(None);
        let status = py.detach(|| arcglyph_cli::run(arguments));
        redirect_warnings(Some(crate::calls::hold_warning));
        status
    }

    #[pyfunction]
    fn use_fontc(program: PathBuf) {
        arcglyph_source::use_fontc(program);
    }
}
