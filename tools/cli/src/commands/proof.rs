//! `arcglyph proof`: a page to send to a colleague, or a PDF to print.

use anyhow::{Context, Result, bail, ensure};
use arcglyph::PixelsPerEm;
use arcglyph::internal::wording::listed;
use arcglyph_proof::{Date, FontProof, Paper, SectionKind};
use clap::{Args, ValueEnum};

use crate::args::{
    CriteriaArgs, FamilyArgs, FindingArgs, GlyphArgs, JobsArgs, PaletteArgs, ShapingArgs,
};
use crate::broken::BrokenGlyphs;
use crate::fonts::{Access, FontFile, LoadedFont};
use crate::message;
use crate::output::Destination;
use crate::status::Status;

/// Write a proof of a font or a family, as one self-contained HTML page or as a PDF to print
#[derive(Args, Debug)]
#[command(after_help = "\
The page holds pictures of the font and a few of its outlines, not the font itself. The PDF holds
the outline of every glyph that it shows, and is dated by SOURCE_DATE_EPOCH if that is set.

Examples:
  arcglyph proof MyFont.otf -o proof.html
  arcglyph proof fonts/ --paper letter -o proof.pdf
  arcglyph proof MyFont.otf --sample \"Rhythm & Blues\" --features smcp -o proof.html
  arcglyph proof MyFamily.glyphs --sections kerning,findings -o proof.pdf")]
pub struct Proof {
    #[command(flatten)]
    fonts: FamilyArgs,

    /// The .html or .pdf file to write, or `-` for standard output
    #[arg(short, long, value_name = "FILE")]
    output: Destination,

    /// The file's format [default: by its ending, else html]
    #[arg(long)]
    format: Option<Format>,

    /// The size of a PDF's pages [default: a4]
    #[arg(long, ignore_case = true)]
    paper: Option<Paper>,

    /// What to show [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    sections: Vec<SectionKind>,

    /// The words for the waterfall and the instances [default: some that the font covers]
    #[arg(long, value_name = "TEXT")]
    sample: Option<String>,

    #[command(flatten)]
    palette: PaletteArgs,

    #[command(flatten)]
    jobs: JobsArgs,

    #[command(flatten)]
    glyphs: GlyphArgs,

    #[command(flatten)]
    shaping: ShapingArgs,

    #[command(flatten)]
    criteria: CriteriaArgs,

    #[command(flatten)]
    findings: FindingArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    Html,
    Pdf,
}

impl Proof {
    pub fn run(self) -> Result<Status> {
        let date = (self.format()? == Format::Pdf)
            .then(Date::of_this_build)
            .transpose()?;
        let fonts = self.fonts.open_each(|path| {
            Ok((
                self.fonts
                    .face
                    .open(&FontFile::read(path, Access::Mapped)?)?,
                (),
            ))
        })?;
        self.jobs.start()?;
        let proof = arcglyph_proof::Proof {
            fonts: fonts
                .iter()
                .map(|(loaded, ())| self.of_font(loaded))
                .collect::<Result<_>>()?,
            sections: self.sections.clone(),
            font_palette: self.palette.index_in(&Vec::from_iter(
                fonts.iter().map(|(loaded, ())| loaded.font.clone()),
            ))?,
        };
        let made = match date {
            Some(date) => proof.to_pdf(self.paper.unwrap_or_default(), &date),
            None => proof
                .to_html()
                .map(|(html, broken)| (html.into_bytes(), broken)),
        };
        let (bytes, broken) =
            made.with_context(|| listed(fonts.iter().map(|(loaded, ())| &loaded.label), 3))?;
        self.output.write_bytes(bytes)?;
        let mut status = Status::Done;
        for (((loaded, ()), proof), broken) in fonts.iter().zip(&proof.fonts).zip(broken) {
            let absent = self
                .shaping
                .shaping()
                .absent_features_warning(&loaded.label, &loaded.font);
            absent.into_iter().for_each(message::warning);
            proof.omission().into_iter().for_each(message::note);
            status = status.max(BrokenGlyphs::of(&loaded.font, broken).report(&loaded.label));
        }
        Ok(status)
    }

    fn of_font<'a>(&self, loaded: &'a LoadedFont) -> Result<FontProof<'a>> {
        let font = &loaded.font;
        let chosen = (!self.glyphs.is_all())
            .then(|| self.glyphs.pick(font))
            .transpose()?;
        let shaping = self.shaping.shaping().layout_options(PixelsPerEm(1.0))?;
        let criteria = self.findings.criteria(
            self.criteria.options(font),
            self.fonts.face.scope(),
            loaded.path.as_deref(),
        )?;
        Ok(FontProof::new(
            font,
            chosen,
            self.sample.clone(),
            shaping,
            criteria,
        ))
    }

    fn format(&self) -> Result<Format> {
        let format = match (self.format, self.output.extension().as_deref()) {
            (Some(format), _) => format,
            (None, None | Some("html" | "htm")) => Format::Html,
            (None, Some("pdf")) => Format::Pdf,
            (None, Some(other)) => {
                bail!("a proof cannot be a .{other} file: name it .html or .pdf")
            }
        };
        ensure!(
            format == Format::Pdf || self.paper.is_none(),
            "--paper is for a PDF: name the file .pdf"
        );
        Ok(format)
    }
}
