//! The last good font, and the news of each save.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, SystemTime};

use anyhow::Result;
use arcglyph::Font;
use arcglyph_diff::Edits;
use arcglyph_source::Source;
use tokio::sync::watch;

use super::watch::Watch;
use crate::fonts::FontFile;
use crate::message;

/// How long the work that follows a save waits, so that the page has the processor to draw with.
const HEAD_START: Duration = Duration::from_millis(100);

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
    /// What is unfinished in a source, and what compiling its layout had to say.
    pub warnings: Arc<[String]>,
    pub layout_warnings: Arc<[String]>,
    pub is_compiling: bool,
    /// The glyphs that were added or changed by the last save that changed any, and how many it
    /// removed.
    pub changed: Arc<BTreeSet<u16>>,
    pub removed: usize,
    /// The generation of that save.
    marked_by: u64,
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
            warnings: Arc::default(),
            layout_warnings: Arc::default(),
            is_compiling: false,
            changed: Arc::default(),
            removed: 0,
            marked_by: revision,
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

    /// From now on, reads `file` again after each save, and shows the font that `open` makes of it.
    pub fn follow(
        &self,
        mut watch: Watch,
        mut file: FontFile,
        open: impl Fn(&FontFile) -> Result<Font<'static>> + Send + 'static,
    ) {
        let (sources, to_compile) = channel();
        let (live, compiler) = (self.clone(), self.clone());
        thread::spawn(move || compiler.compile_layouts(&to_compile));
        self.publish(|news| news.warnings = file.warnings().into());
        thread::spawn(move || {
            loop {
                // The other thread never stops listening.
                let _ = file.source().map(|source| sources.send(source.clone()));
                watch.wait();
                let saved = file.read_again().and_then(|saved| {
                    let font = (!saved.has_same_bytes(&file))
                        .then(|| open(&saved))
                        .transpose()?;
                    file = saved;
                    Ok(font)
                });
                // The file at fault may be one that the last good save did not have.
                let at_fault = saved.as_ref().err().and_then(|error| {
                    Some(
                        error
                            .downcast_ref::<arcglyph_source::Error>()?
                            .path()
                            .to_owned(),
                    )
                });
                live.receive(saved, file.warnings());
                watch.follow(file.paths().iter().chain(&at_fault));
            }
        });
    }

    /// Compiles the layout of each source that arrives, unless a later one is waiting.
    fn compile_layouts(&self, sources: &Receiver<Source>) {
        while let Ok(source) = sources.recv() {
            thread::sleep(HEAD_START);
            let source = sources.try_iter().last().unwrap_or(source);
            let Some(warnings) =
                source.compile_layout(&|| self.publish(|news| news.is_compiling = true))
            else {
                continue;
            };
            if *self.now().layout_warnings != warnings {
                warnings.iter().for_each(message::warning);
            }
            self.publish(|news| {
                (news.is_compiling, news.layout_warnings) = (false, warnings.into());
                // A font keeps the layout that it first set text with, and this copy has set none.
                if let Ok(font) = news.font.at_location(&[]) {
                    (news.font, news.generation) = (font, news.revision);
                }
            });
        }
    }

    fn publish(&self, change: impl FnOnce(&mut News)) {
        self.0.send_modify(|news| {
            news.revision += 1;
            change(news);
        });
    }

    /// `loaded` holds no font if that is the same as before.
    fn receive(&self, loaded: Result<Option<Font<'static>>>, warnings: &[String]) {
        let before = self.now();
        let error = loaded.as_ref().err().map(|error| format!("{error:#}"));
        if let Some(error) = error.as_ref().filter(|_| error != before.error) {
            message::warning(format_args!("keeping the last good font: {error}"));
        }
        let font = loaded.ok().flatten();
        let is_new = font.is_some();
        let keeps_ids = font
            .as_ref()
            .is_none_or(|font| has_same_glyph_order(&before.font, font));
        self.publish(|news| {
            (news.error, news.warnings) = (error, warnings.into());
            if let Some(font) = font {
                (news.font, news.generation) = (font, news.revision);
            }
            if !keeps_ids {
                (news.changed, news.removed, news.marked_by) = (Arc::default(), 0, news.generation);
            }
        });
        if is_new {
            // The font shows at once; comparing a large one takes longer, and the marks follow.
            let (live, after) = (self.clone(), self.now());
            thread::spawn(move || live.mark_changes(&before.font, &after));
        }
    }

    /// A save that changes no glyph leaves the marks of the one before.
    fn mark_changes(&self, old: &Font, new: &News) {
        thread::sleep(HEAD_START);
        let mut edits = Edits::new(old, &new.font);
        while self.0.borrow().marked_by <= new.generation && edits.compare_next_location() {
            self.0.send_if_modified(|news| {
                let is_news = news.marked_by <= new.generation
                    && (!edits.changed.is_empty() || edits.removed > 0)
                    && (&*news.changed, news.removed) != (&edits.changed, edits.removed);
                if is_news {
                    news.revision += 1;
                    (news.changed, news.removed) = (Arc::new(edits.changed.clone()), edits.removed);
                    news.marked_by = new.generation;
                }
                is_news
            });
        }
    }
}

fn has_same_glyph_order(old: &Font, new: &Font) -> bool {
    old.glyph_count() == new.glyph_count()
        && old
            .glyph_ids()
            .all(|glyph| old.glyph_name(glyph) == new.glyph_name(glyph))
}
