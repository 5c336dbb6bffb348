//! Groups of arguments that several commands share.

mod comparison;
mod criteria;
mod decode;
mod drawing;
mod fallback;
mod font;
mod glyphs;
mod jobs;
mod numbers;
mod palette;
mod render;
mod report;
mod shaping;
mod synthesis;
mod text;

pub use comparison::ComparisonArgs;
pub use criteria::{CriteriaArgs, FindingArgs};
pub use decode::read_text_file;
pub use drawing::DrawingArgs;
pub use fallback::FallbackArgs;
pub use font::{FaceArgs, FamilyArgs, FontArgs, parse_variations};
pub use glyphs::GlyphArgs;
pub use jobs::JobsArgs;
pub use numbers::{parse_finite, parse_font_size, parse_list, parse_positive};
pub use palette::PaletteArgs;
pub use render::{Hinting, PixelMode, Quality, RenderArgs, in_color_for, spaced_for};
pub use report::{ReportArgs, ReportForm};
pub use shaping::ShapingArgs;
pub use synthesis::SynthesisArgs;
pub use text::TextArgs;
