//! Each font as it was last good, and the news of each save.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, SystemTime};

use anyhow::{Result, ensure};
use arcglyph::Font;
use arcglyph_diff::Edits;
use arcglyph_proof::full_name;
use arcglyph_proof::review::{Criteria, Scope};
use arcglyph_source::Source;
use serde::Serialize;
use tokio::sync::watch;

use super::study::Study;
use super::watch::Watch;
use crate::args::{CriteriaArgs, FindingArgs};
use crate::fonts::{FontFile, LoadedFont};
use crate::message;

/// How long the work that follows a save waits, so that the page has the processor to draw with.
const HEAD_START: Duration = Duration::from_millis(100);

/// Everything that the page follows of one font.
#[derive(Clone, Debug)]
pub(super) struct News {
    /// Grows whenever anything changes in any of the fonts.
    pub revision: u64,
    /// The revision at which the font arrived.
    pub generation: u64,
    pub font: Font<'static>,
    /// The fonts that stand in for it in the typed text.
    pub fallback: Arc<[Font<'static>]>,
    pub study: Arc<Study>,
    /// The watched file.
    path: Option<PathBuf>,
    findings: Arc<FindingArgs>,
    /// All the fonts that are shown, this one among them.
    pub family: Vec<Member>,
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
    /// The generation of that save, and the font before it.
    pub marked_by: u64,
    pub before: Option<Font<'static>>,
}

/// What the page needs of a font that it is not showing in full.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Member {
    name: String,
    file: Option<String>,
    generation: u64,
    error: Option<String>,
    axes: Vec<String>,
}

impl News {
    pub fn file(&self) -> Option<String> {
        Some(
            self.path
                .as_ref()?
                .file_name()?
                .to_string_lossy()
                .into_owned(),
        )
    }

    /// The project's silences are read each time, so an edit to them needs no save of the font.
    pub fn criteria(&self) -> Result<Criteria> {
        self.findings.criteria(
            CriteriaArgs::default().options(&self.font),
            Scope::Everywhere,
            self.path.as_deref(),
        )
    }

    fn set_font(&mut self, font: Font<'static>) {
        self.study = Study::new(&font, Some(&self.study));
        (self.font, self.generation) = (font, self.revision);
    }

    fn member(&self) -> Member {
        let axes = Vec::from_iter(self.font.axes().iter().map(|axis| axis.tag().to_owned()));
        Member {
            name: full_name(&self.font),
            file: self.file(),
            generation: self.generation,
            error: self.error.clone(),
            axes,
        }
    }
}

/// One of the fonts that are shown.
#[derive(Clone, Debug)]
pub struct Live {
    all: watch::Sender<Vec<News>>,
    place: usize,
}

impl Live {
    /// The first of `fonts`, of which there is at least one.
    pub fn new<'a>(
        fonts: impl ExactSizeIterator<Item = &'a LoadedFont>,
        fallback: Arc<[Font<'static>]>,
        findings: FindingArgs,
    ) -> Self {
        // Counting from the time lets a page that stayed open tell this run's fonts from the last's.
        let start = SystemTime::UNIX_EPOCH
            .elapsed()
            .map_or(0, |time| time.as_millis() as u64);
        let (revision, findings) = (start + fonts.len() as u64, Arc::new(findings));
        let all = (start..).zip(fonts).map(|(generation, loaded)| News {
            revision,
            generation,
            font: loaded.font.clone(),
            fallback: fallback.clone(),
            study: Study::new(&loaded.font, None),
            path: loaded.path.clone(),
            findings: findings.clone(),
            family: Vec::new(),
            error: None,
            warnings: Arc::default(),
            layout_warnings: Arc::default(),
            is_compiling: false,
            changed: Arc::default(),
            removed: 0,
            marked_by: generation,
            before: None,
        });
        Self {
            all: watch::Sender::new(all.collect()),
            place: 0,
        }
    }

    pub fn of_font(&self, place: usize) -> Result<Self> {
        let count = self.all.borrow().len();
        ensure!(place < count, "font must be from 0 to {}", count - 1);
        Ok(Self {
            place,
            ..self.clone()
        })
    }

    /// Fails if the file of silenced findings cannot be read.
    pub fn check_criteria(&self) -> Result<()> {
        self.now().criteria().map(drop)
    }

    pub(super) fn now(&self) -> News {
        let all = self.all.borrow();
        News {
            family: all.iter().map(News::member).collect(),
            ..all[self.place].clone()
        }
    }

    /// Waits until the revision is another, but no longer than `patience`.
    pub(super) async fn wait_past(&self, revision: u64, patience: Duration) {
        let mut receiver = self.all.subscribe();
        let _ = tokio::time::timeout(
            patience,
            receiver.wait_for(|all| all[0].revision != revision),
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
                    news.set_font(font);
                }
            });
        }
    }

    fn publish(&self, change: impl FnOnce(&mut News)) {
        self.publish_if(|_| true, change);
    }

    fn publish_if(&self, is_news: impl FnOnce(&News) -> bool, change: impl FnOnce(&mut News)) {
        self.all.send_if_modified(|all| {
            let is_news = is_news(&all[self.place]);
            if is_news {
                all.iter_mut().for_each(|news| news.revision += 1);
                change(&mut all[self.place]);
            }
            is_news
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
                news.set_font(font);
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
    fn mark_changes(&self, old: &Font<'static>, new: &News) {
        thread::sleep(HEAD_START);
        let mut edits = Edits::new(old, &new.font);
        while self.all.borrow()[self.place].marked_by <= new.generation
            && edits.compare_next_location()
        {
            let is_news = |news: &News| {
                news.marked_by <= new.generation
                    && (!edits.changed.is_empty() || edits.removed > 0)
                    && (&*news.changed, news.removed, news.marked_by)
                        != (&edits.changed, edits.removed, new.generation)
            };
            self.publish_if(is_news, |news| {
                (news.changed, news.removed) = (Arc::new(edits.changed.clone()), edits.removed);
                (news.marked_by, news.before) = (new.generation, Some(old.clone()));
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
