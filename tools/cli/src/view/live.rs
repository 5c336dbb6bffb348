//! The last good font, and the news of each save.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, SystemTime};

use anyhow::Result;
use arcglyph::Font;
use tokio::sync::watch;

use super::watch::Watch;
use crate::message;
use arcglyph_diff::Edits;

/// Everything that the page follows.
#[derive(Clone, Debug)]
pub(super) struct News {
    /// Grows whenever anything here changes.
    pub revision: u64,
    /// The revision at which the font arrived.
    pub generation: u64,
    pub font: Font<'static>,
    /// The name of the watched file.
    pub file: Option<String>,
    /// Why the newest save is not the font above.
    pub error: Option<String>,
    pub is_compiling: bool,
    /// The glyphs that the last good save added or changed, and how many it removed.
    pub changed: Arc<BTreeSet<u16>>,
    pub removed: usize,
}

#[derive(Clone, Debug)]
pub struct Live(watch::Sender<News>);

impl Live {
    pub fn new(font: Font<'static>, file: Option<String>) -> Self {
        // Counting from the time lets a page that stayed open tell this run's font from the last's.
        let revision = SystemTime::UNIX_EPOCH
            .elapsed()
            .map_or(0, |time| time.as_millis() as u64);
        Self(watch::Sender::new(News {
            revision,
            generation: revision,
            font,
            file,
            error: None,
            is_compiling: false,
            changed: Arc::default(),
            removed: 0,
        }))
    }

    pub(super) fn now(&self) -> News {
        self.0.borrow().clone()
    }

    /// Waits until the revision is another, but no longer than `patience`.
    pub(super) async fn wait_past(&self, revision: u64, patience: Duration) {
        let mut receiver = self.0.subscribe();
        let _ = tokio::time::timeout(
            patience,
            receiver.wait_for(|news| news.revision != revision),
        )
        .await;
    }

    /// From now on, calls `load` after each save. It gives `None` if the font is the same as before.
    pub fn follow(
        &self,
        mut watch: Watch,
        is_source: bool,
        mut load: impl FnMut() -> Result<Option<Font<'static>>> + Send + 'static,
    ) {
        let live = self.clone();
        thread::spawn(move || {
            loop {
                watch.wait();
                if is_source {
                    live.publish(|news| news.is_compiling = true);
                }
                live.receive(load());
            }
        });
    }

    fn publish(&self, change: impl FnOnce(&mut News)) {
        self.0.send_modify(|news| {
            news.revision += 1;
            change(news);
        });
    }

    fn receive(&self, loaded: Result<Option<Font<'static>>>) {
        let before = self.now();
        let error = loaded.as_ref().err().map(|error| format!("{error:#}"));
        if let Some(error) = error.as_ref().filter(|_| error != before.error) {
            message::warning(format_args!("keeping the last good font: {error}"));
        }
        let font = loaded.ok().flatten();
        let is_new = font.is_some();
        self.publish(|news| {
            (news.error, news.is_compiling) = (error, false);
            if let Some(font) = font {
                (news.font, news.generation) = (font, news.revision);
                (news.changed, news.removed) = (Arc::default(), 0);
            }
        });
        if is_new {
            // The font shows at once; comparing a large one takes longer, and the marks follow.
            let (live, after) = (self.clone(), self.now());
            thread::spawn(move || live.mark_changes(&before.font, &after));
        }
    }

    fn mark_changes(&self, old: &Font, new: &News) {
        let mut comparison = Edits::new(old, &new.font);
        while comparison.compare_next_location() && self.0.borrow().generation == new.generation {
            self.0.send_if_modified(|news| {
                let is_news = news.generation == new.generation
                    && (news.changed.len(), news.removed)
                        != (comparison.changed.len(), comparison.removed);
                if is_news {
                    news.revision += 1;
                    (news.changed, news.removed) =
                        (Arc::new(comparison.changed.clone()), comparison.removed);
                }
                is_news
            });
        }
    }
}
