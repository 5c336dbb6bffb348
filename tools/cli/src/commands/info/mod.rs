//! `arcglyph info`: what a font holds.

mod palette;

use std::io::{self, Write};

use anyhow::Result;
use arcglyph::Font;
use clap::Args;
use serde::Serialize;

use self::palette::Palette;
use crate::args::FontArgs;
use crate::fonts::{Access, FontFile};
use crate::output::{print, print_json};
use crate::status::Status;
use arcglyph::internal::wording::{Decimal, printable};

/// A collection's header can claim any number of faces.
const MOST_FACES: u32 = 256;

/// Show a font's faces, format, metrics, axes, instances, features and characters
#[derive(Args, Debug)]
#[command(after_help = "\
Examples:
  arcglyph info sample
  arcglyph info Family.ttc --face-index 2 --json")]
pub struct Info {
    #[command(flatten)]
    font: FontArgs,

    /// Print JSON, with every covered range of characters
    #[arg(long)]
    json: bool,
}

impl Info {
    pub fn run(self) -> Result<Status> {
        let file = FontFile::read(&self.font.font, Access::Mapped)?;
        let loaded = self.font.face.open(&file)?;
        let font = loaded.font;
        let face = |index| match file.face(Some(index)) {
            Ok(face) => Face {
                index,
                family: face.font.family_name(),
                style: face.font.style_name(),
            },
            Err(error) => Face {
                index,
                family: format!("({})", error.root_cause()),
                style: String::new(),
            },
        };
        let faces = (0..font.face_count().min(MOST_FACES)).map(face).collect();
        let mut facts = Facts::new(
            &font,
            loaded.path.map(|path| path.display().to_string()),
            faces,
        );
        facts.warnings = file.warnings().into();
        if self.json {
            print_json(&facts)?;
        } else {
            print(|out| Ok(facts.write(out)?))?;
        }
        Ok(Status::Done)
    }
}

#[derive(Serialize)]
struct Facts {
    file: Option<String>,
    family: String,
    style: String,
    version: String,
    container: String,
    format: String,
    images: Option<String>,
    palettes: Vec<Palette>,
    repairs: Vec<String>,
    needs_hinting: bool,
    face_index: u32,
    faces: Vec<Face>,
    glyph_count: u16,
    units_per_em: u16,
    metrics: Metrics,
    axes: Vec<Axis>,
    instances: Vec<Instance>,
    features: Vec<String>,
    characters: Coverage,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Face {
    index: u32,
    family: String,
    style: String,
}

#[derive(Serialize)]
struct Metrics {
    ascender: f32,
    descender: f32,
    line_gap: f32,
    x_height: Option<f32>,
    cap_height: Option<f32>,
}

#[derive(Serialize)]
struct Axis {
    tag: String,
    name: String,
    min: f32,
    default: f32,
    max: f32,
    value: f32,
}

#[derive(Serialize)]
struct Instance {
    name: String,
    /// In the order of the axes.
    values: Vec<f32>,
}

#[derive(Default, Serialize)]
struct Coverage {
    count: usize,
    blocks: Vec<Block>,
    ranges: Vec<[u32; 2]>,
}

#[derive(Serialize)]
struct Block {
    name: &'static str,
    count: usize,
}

impl Coverage {
    fn new(font: &Font<'_>) -> Self {
        let mut coverage = Self::default();
        for (character, _) in font.characters() {
            coverage.count += 1;
            let code = u32::from(character);
            match coverage.ranges.last_mut() {
                Some([_, last]) if *last + 1 == code => *last = code,
                _ => coverage.ranges.push([code, code]),
            }
            let name = unicode_blocks::find_unicode_block(character)
                .map_or("No block", |block| block.name());
            match coverage.blocks.last_mut() {
                Some(block) if block.name == name => block.count += 1,
                _ => coverage.blocks.push(Block { name, count: 1 }),
            }
        }
        coverage
    }
}

impl Facts {
    fn new(font: &Font<'_>, file: Option<String>, faces: Vec<Face>) -> Self {
        let metrics = font.metrics();
        let axis = |(axis, (_, value)): (&arcglyph::Axis, (&str, f32))| Axis {
            tag: axis.tag().into(),
            name: axis.name().into(),
            min: *axis.range().start(),
            default: axis.default_value(),
            max: *axis.range().end(),
            value,
        };
        let instance = |named: &arcglyph::Instance| Instance {
            name: named.name().into(),
            values: named.values().into(),
        };
        Self {
            file,
            family: font.family_name(),
            style: font.style_name(),
            version: font.version(),
            container: font.container().to_string(),
            format: font.format().to_string(),
            warnings: Vec::new(),
            images: font.glyph_images().map(|images| images.to_string()),
            palettes: font.palettes().iter().map(Palette::new).collect(),
            repairs: font.repairs(),
            needs_hinting: font.needs_hinting(),
            face_index: font.face_index(),
            faces,
            glyph_count: font.glyph_count(),
            units_per_em: font.units_per_em(),
            metrics: Metrics {
                ascender: metrics.ascender.0,
                descender: metrics.descender.0,
                line_gap: metrics.line_gap.0,
                x_height: metrics.x_height.map(|height| height.0),
                cap_height: metrics.cap_height.map(|height| height.0),
            },
            axes: font.axes().iter().zip(font.location()).map(axis).collect(),
            instances: font.instances().iter().map(instance).collect(),
            features: font.features(),
            characters: Coverage::new(font),
        }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        section(out, "Font", [format!("{} {}", self.family, self.style)])?;
        section(
            out,
            "Version",
            Some(&self.version).filter(|version| !version.is_empty()),
        )?;
        section(out, "File", &self.file)?;
        let format = self.format.replace("None", "No");
        section(
            out,
            "Format",
            [format!("{format} outlines, {}", self.container)],
        )?;
        section(out, "Pictures", &self.images)?;
        let palettes = self.palettes.iter().enumerate();
        section(
            out,
            "Palettes",
            palettes.map(|(index, palette)| format!("{index}: {palette}")),
        )?;
        let hinting = "always on, as the glyphs are assembled by their instructions";
        section(out, "Hinting", self.needs_hinting.then_some(hinting))?;
        section(out, "Forgiven", &self.repairs)?;
        let face = |face: &Face| {
            let mark = if face.index == self.face_index {
                " (this one)"
            } else {
                ""
            };
            format!("{}: {} {}{mark}", face.index, face.family, face.style)
        };
        section(
            out,
            "Faces",
            self.faces.iter().filter(|_| self.faces.len() > 1).map(face),
        )?;
        section(out, "Glyphs", [self.glyph_count.to_string()])?;

        let metrics = [
            ("units per em", Some(self.units_per_em.into())),
            ("ascender", Some(self.metrics.ascender)),
            ("cap height", self.metrics.cap_height),
            ("x-height", self.metrics.x_height),
            ("descender", Some(self.metrics.descender)),
            ("line gap", Some(self.metrics.line_gap)),
        ];
        let metric = |(name, value): (&str, Option<f32>)| {
            Some(figure(format!("{:.1}", Decimal(value?.into())), name))
        };
        section(out, "Metrics", metrics.into_iter().filter_map(metric))?;

        let axis = |Axis {
                        tag,
                        name,
                        min,
                        default,
                        max,
                        value,
                    }: &Axis| {
            let now = if value == default {
                String::new()
            } else {
                format!(", now {value}")
            };
            format!("{tag}: {name}, {min} to {max}, default {default}{now}")
        };
        section(out, "Axes", self.axes.iter().map(axis))?;
        let instance = |instance: &Instance| {
            let values = self.axes.iter().zip(&instance.values);
            let values: Vec<_> = values
                .map(|(axis, value)| format!("{}={value}", axis.tag))
                .collect();
            format!("{}: {}", instance.name, values.join(","))
        };
        section(out, "Instances", self.instances.iter().map(instance))?;
        section(
            out,
            "Features",
            self.features.chunks(13).map(|tags| tags.join(" ")),
        )?;
        let blocks = self
            .characters
            .blocks
            .iter()
            .map(|block| figure(block.count, block.name));
        section(
            out,
            "Characters",
            [figure(self.characters.count, "in all")]
                .into_iter()
                .chain(blocks),
        )
    }
}

fn figure(value: impl std::fmt::Display, name: &str) -> String {
    format!("{value:>5}  {name}")
}

/// Lines in a column beside their heading. With no lines there is no heading.
fn section(
    out: &mut dyn Write,
    mut heading: &str,
    lines: impl IntoIterator<Item = impl AsRef<str>>,
) -> io::Result<()> {
    for line in lines {
        writeln!(
            out,
            "{:12}{}",
            std::mem::take(&mut heading),
            printable(line.as_ref())
        )?;
    }
    Ok(())
}
