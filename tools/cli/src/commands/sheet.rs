//! `arcglyph sheet`: a labelled grid of glyphs.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use arcglyph::{GlyphId, PixelsPerEm};
use clap::{Args, value_parser};
use rayon::prelude::*;

use crate::args::{DrawingArgs, FontArgs, GlyphArgs, JobsArgs, PaletteArgs, parse_font_size};
use crate::broken::BrokenGlyphs;
use crate::message;
use crate::output::Destination;
use crate::status::Status;
use arcglyph::internal::wording::{counted, listed};
use arcglyph_proof::drawing;
use arcglyph_proof::pdf::Document;
use arcglyph_proof::{Catalog, CellLayout, full_name};

/// The labels need this many pixels, however small the glyphs.
const LEAST_CELL: f64 = 82.0;

/// Draw glyphs as a labelled grid, in pages for a large font
#[derive(Args, Debug)]
#[command(after_help = "\
A PDF holds every page. Otherwise the first page is FILE. Later ones are numbered: sheet.png, sheet-2.png, sheet-3.png.

Examples:
  arcglyph sheet MyFont.otf -o sheet.png
  arcglyph sheet MyFont.otf --text 0123456789 --font-size 120 -o figures.svg
  arcglyph sheet Huge.ttc --page 40 -o page.png")]
pub struct Sheet {
    #[command(flatten)]
    font: FontArgs,

    /// The .png, .svg or .pdf file to write, or `-` for standard output
    #[arg(short, long, value_name = "FILE")]
    output: Destination,

    /// Pixels per em. A glyph that would leave its cell is drawn smaller
    #[arg(long, value_name = "N", default_value = "48", value_parser = parse_font_size)]
    font_size: PixelsPerEm,

    /// Glyphs in a row
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = value_parser!(u16).range(1..))]
    columns: u16,

    /// Rows on a page
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = value_parser!(u16).range(1..))]
    rows: u16,

    /// Write only this page, counting from 1, to FILE
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    page: Option<u16>,

    #[command(flatten)]
    palette: PaletteArgs,

    #[command(flatten)]
    file: DrawingArgs,

    #[command(flatten)]
    jobs: JobsArgs,

    #[command(flatten)]
    glyphs: GlyphArgs,
}

impl Sheet {
    pub fn run(self) -> Result<Status> {
        let loaded = self.font.load()?;
        let glyphs = self.glyphs.pick(&loaded.font)?;
        ensure!(!glyphs.is_empty(), "there is no glyph to draw");
        let pages: Vec<_> = glyphs
            .chunks(usize::from(self.columns) * usize::from(self.rows))
            .collect();
        let sheet = drawing::Sheet {
            catalog: &Catalog::new(&loaded.font),
            cells: CellLayout::around(self.font_size, LEAST_CELL),
            columns: self.columns.into(),
            theme: self.file.theme,
            font_palette: self.palette.index_in(std::slice::from_ref(&loaded.font))?,
        };

        if self.page.is_none() && self.file.is_pdf(&self.output)? {
            let (mut document, mut broken) = (Document::new(full_name(&loaded.font)), Vec::new());
            for (page, own) in pages.iter().enumerate() {
                let (scene, faults) = sheet.page(own, &caption(&glyphs, page, pages.len()));
                scene.add_as_page(&mut document)?;
                broken.extend(faults);
            }
            self.output.write_bytes(document.finish(None)?)?;
            return Ok(BrokenGlyphs::of(&loaded.font, broken).report(&loaded.label));
        }

        let files = self.files(pages.len())?;
        self.jobs.start()?;
        let progress = message::progress(files.iter().map(|(page, _)| pages[*page].len()).sum());
        let write = |(page, file): &(usize, Destination)| {
            let (scene, broken) = sheet.page(pages[*page], &caption(&glyphs, *page, pages.len()));
            self.file.write(&scene, file)?;
            progress.inc(pages[*page].len() as u64);
            Ok(broken)
        };
        let faults: Vec<_> = files.par_iter().map(write).collect::<Result<_>>()?;
        drop(progress);
        if let [
            (_, Destination::File(first)),
            ..,
            (_, Destination::File(last)),
        ] = &files[..]
        {
            message::note(format_args!(
                "Wrote {} pages, {} to {}.",
                files.len(),
                first.display(),
                last.display()
            ));
        }
        self.note_stale_pages(pages.len());
        let broken = BrokenGlyphs::of(&loaded.font, faults.into_iter().flatten());
        Ok(broken.report(&loaded.label))
    }

    /// Names the files that would pass for further pages of this sheet.
    fn note_stale_pages(&self, count: usize) {
        let (Destination::File(first), None) = (&self.output, self.page) else {
            return;
        };
        let later = (count + 1..)
            .map_while(|page| numbered(first, page).ok().filter(|file| file.is_file()));
        let stale: Vec<_> = later.map(|file| file.display().to_string()).collect();
        if !stale.is_empty() {
            message::note(format_args!(
                "Not part of this sheet, and perhaps left from a longer one: {}.",
                listed(stale, 5)
            ));
        }
    }

    /// The pages to write, counting from 0, and where each goes.
    fn files(&self, count: usize) -> Result<Vec<(usize, Destination)>> {
        if let Some(page) = self.page.map(usize::from) {
            ensure!(
                page <= count,
                "there is no page {page}: the sheet has {}",
                counted(count, "page")
            );
            return Ok(vec![(page - 1, self.output.clone())]);
        }
        let later = |page| match &self.output {
            Destination::File(first) => Ok((page, Destination::File(numbered(first, page + 1)?))),
            Destination::Stdout => bail!(
                "the sheet has {count} pages, and standard output takes one: choose it with --page"
            ),
        };
        std::iter::once(Ok((0, self.output.clone())))
            .chain((1..count).map(later))
            .collect()
    }
}

fn numbered(first: &Path, number: usize) -> Result<std::path::PathBuf> {
    let mut name = first.file_stem().context("-o must name a file")?.to_owned();
    name.push(format!("-{number}"));
    if let Some(extension) = first.extension() {
        name.push(".");
        name.push(extension);
    }
    Ok(first.with_file_name(name))
}

fn caption(glyphs: &[GlyphId], page: usize, pages: usize) -> String {
    match pages {
        1 => counted(glyphs.len(), "glyph"),
        _ => format!("{} glyphs · page {} of {pages}", glyphs.len(), page + 1),
    }
}
