//! What the caller hears while the work goes on.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Passed to the callback of [`Options::on_event`](crate::Options::on_event).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A stage of the work has come this far. Each stage starts with a `done` of zero, and unless it
    /// fails it reaches `total`. Reports from different threads may arrive out of order.
    #[non_exhaustive]
    Progress {
        /// How many glyphs and lines are finished.
        done: usize,
        /// How many the stage has.
        total: usize,
    },
    /// Another process is using the store in this folder, and the work waits for it.
    Waiting(&'a Path),
    /// The result may not be what was meant, for the reason in this sentence.
    Warning(&'a str),
}

/// The caller's callback, if there is one.
#[derive(Clone, Default)]
pub(crate) struct Listener(Option<Arc<Callback>>);

type Callback = dyn Fn(Event<'_>) + Send + Sync;

impl Listener {
    pub fn new(callback: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    pub fn tell(&self, event: Event<'_>) {
        if let Some(callback) = &self.0 {
            callback(event);
        }
    }

    pub fn warn(&self, warning: impl AsRef<str>) {
        self.tell(Event::Warning(warning.as_ref()));
    }

    /// Starts a stage of `total` items, and returns the function that counts finished ones.
    pub fn stage(&self, total: usize) -> impl Fn(usize) + Sync {
        self.tell(Event::Progress { done: 0, total });
        let finished = AtomicUsize::new(0);
        move |count| {
            let done = finished.fetch_add(count, Ordering::Relaxed) + count;
            self.tell(Event::Progress { done, total });
        }
    }
}

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").finish_non_exhaustive()
    }
}
