//! Runs work without the interpreter's lock, and hands its errors and warnings to Python.

use std::cell::RefCell;
use std::ffi::CString;
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(arcglyph._errors, Error);
import_exception!(arcglyph._errors, FontError);
import_exception!(arcglyph._errors, FontWarning);
import_exception!(arcglyph._errors, GlyphError);
import_exception!(arcglyph._errors, LimitError);
import_exception!(arcglyph._errors, OptionError);
import_exception!(arcglyph._errors, SnapshotError);

/// Python can be told of a warning only under its lock, so each waits until the call ends.
type HeldWarnings = Arc<Mutex<Vec<String>>>;

thread_local!(static HELD_WARNINGS: RefCell<HeldWarnings> = RefCell::default());

fn with_held_warnings<T>(work: impl FnOnce(&mut Vec<String>) -> T) -> T {
    HELD_WARNINGS.with_borrow(|held| work(&mut held.lock().unwrap_or_else(PoisonError::into_inner)))
}

pub fn hold_warning(text: String) {
    with_held_warnings(|held| held.push(text));
}

/// As [`detached`], for work that uses rayon. Each call has threads of its own: rayon's usual ones are
/// missing in a forked process, which would wait for them forever.
pub fn on_all_cores<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> anyhow::Result<T> + Send,
) -> PyResult<T> {
    let callers = HELD_WARNINGS.with_borrow(Arc::clone);
    detached(py, || {
        let pool = rayon::ThreadPoolBuilder::new()
            .start_handler(move |_| HELD_WARNINGS.set(callers.clone()));
        pool.build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(work))?
    })
}

/// Runs `work` while other Python threads go on.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> anyhow::Result<T> + Send,
) -> PyResult<T> {
    detached_or(py, Error::new_err, work)
}

/// The same, where `otherwise` makes the exception for an error of no known kind.
pub fn detached_or<T: Send>(
    py: Python<'_>,
    otherwise: fn(String) -> PyErr,
    work: impl FnOnce() -> anyhow::Result<T> + Send,
) -> PyResult<T> {
    let result = py.detach(work);
    for text in with_held_warnings(std::mem::take) {
        // Level 2 is whoever called the package's Python half.
        PyErr::warn(py, &py.get_type::<FontWarning>(), &CString::new(text)?, 2)?;
    }
    result.map_err(|error| {
        let kind = error.chain().find_map(exception_for).unwrap_or(otherwise);
        kind(format!("{error:#}"))
    })
}

fn exception_for(cause: &(dyn std::error::Error + 'static)) -> Option<fn(String) -> PyErr> {
    use arcglyph::Error as Fault;
    use arcglyph_diff::Error as DiffFault;

    let fault = match cause.downcast_ref() {
        Some(DiffFault::Font { cause, .. } | DiffFault::Option(cause)) => cause,
        Some(DiffFault::NoSuchGlyph { .. } | DiffFault::NoGlyphFor(_)) => {
            return Some(GlyphError::new_err);
        }
        Some(DiffFault::NothingToCompare) => return Some(OptionError::new_err),
        Some(_) => return Some(SnapshotError::new_err),
        None => cause.downcast_ref()?,
    };
    Some(match fault {
        Fault::Limit { .. } => LimitError::new_err,
        Fault::BrokenGlyph { .. }
        | Fault::NoOutline { .. }
        | Fault::NoSuchGlyph { .. }
        | Fault::NoSuchGlyphName { .. } => GlyphError::new_err,
        Fault::InvalidSize(_)
        | Fault::InvalidSetting { .. }
        | Fault::NoSuchAxis { .. }
        | Fault::NoSuchInstance { .. }
        | Fault::Geometry(_) => OptionError::new_err,
        _ => FontError::new_err,
    })
}
