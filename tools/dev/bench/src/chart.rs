//! Speed against worst pixel, as SVG.

use std::fmt::{Error, Write};

use crate::contestants::{Mode, NAMES, Style};
use crate::glyphs::Cell;
use crate::timing::geometric_mean;

const PANEL_WIDTH: f64 = 340.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 304.0;

pub fn svg(cells: &[Cell]) -> Result<String, Error> {
    let mut svg = String::new();
    writeln!(
        svg,
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 840 360" width="840" height="360" font-family="sans-serif" font-size="12" fill="#444">"##
    )?;
    writeln!(svg, r##"<rect width="840" height="360" fill="#fff"/>"##)?;
    let label = "speed over the fastest peer in each cell";
    writeln!(
        svg,
        r#"<text transform="translate(18 174) rotate(-90)" text-anchor="middle">{label}</text>"#
    )?;
    panel(
        &mut svg,
        66.0,
        "Cold: from the open font",
        cells,
        Mode::Cold,
    )?;
    panel(
        &mut svg,
        476.0,
        "Warm: from a prepared outline",
        cells,
        Mode::Warm,
    )?;
    writeln!(svg, "</svg>")?;
    Ok(svg)
}

fn panel(
    svg: &mut String,
    left: f64,
    title: &str,
    cells: &[Cell],
    mode: Mode,
) -> Result<(), Error> {
    // Both axes are logarithmic: 1 to 256 levels, and 1/4 to 4 times.
    let x_of = |levels: f64| left + levels.log2() / 8.0 * PANEL_WIDTH;
    let y_of = |speed: f64| BOTTOM - (speed.log2() + 2.0) / 4.0 * (BOTTOM - TOP);
    writeln!(
        svg,
        r##"<text x="{left}" y="24" font-size="14" font-weight="bold" fill="#111">{title}</text>"##
    )?;
    for speed in [0.25, 0.5, 1.0, 2.0, 4.0] {
        let (y, colour) = (y_of(speed), if speed == 1.0 { "#999" } else { "#e6e6e6" });
        writeln!(
            svg,
            r#"<path d="M{left} {y}h{PANEL_WIDTH}" stroke="{colour}"/>"#
        )?;
        writeln!(
            svg,
            r#"<text x="{}" y="{}" text-anchor="end">{speed}×</text>"#,
            left - 6.0,
            y + 4.0
        )?;
    }
    for levels in [1.0, 4.0, 16.0, 64.0, 256.0] {
        writeln!(
            svg,
            r#"<text x="{}" y="322" text-anchor="middle">{levels}</text>"#,
            x_of(levels)
        )?;
    }
    writeln!(
        svg,
        r#"<text x="{}" y="344" text-anchor="middle">worst pixel, in grey levels</text>"#,
        x_of(16.0)
    )?;

    let cells = || {
        cells
            .iter()
            .filter(|cell| (cell.style, cell.mode) == (Style::Plain, mode))
    };
    let mut dots = Vec::new();
    for (index, name) in NAMES.into_iter().enumerate() {
        let errors = cells().filter_map(|cell| cell.scores[index]?.worst_pixel);
        if let Some(worst) = errors.reduce(f64::max) {
            let speed = geometric_mean(cells().filter_map(|cell| cell.speed_of(index)));
            dots.push((x_of(worst), y_of(speed), name));
        }
    }
    dots.sort_by(|a, b| a.1.total_cmp(&b.1));
    // The peers crowd together, so their names stand in a column, each with a line to its dot.
    let mut free_from = 0.0f64;
    for (x, y, name) in dots {
        let is_ours = name == NAMES[0];
        let (colour, label_x, anchor) = if is_ours {
            ("#c8372d", x + 10.0, "start")
        } else {
            ("#46607a", x_of(26.0), "end")
        };
        let label_y = if is_ours {
            y
        } else {
            (y - 14.0).max(free_from)
        };
        free_from = label_y + 15.0;
        if !is_ours {
            writeln!(
                svg,
                r##"<path d="M{:.1} {label_y:.1}L{x:.1} {y:.1}" stroke="#a9b8c6"/>"##,
                label_x + 4.0
            )?;
        }
        writeln!(
            svg,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="4" fill="{colour}"/>"#
        )?;
        let halo = r##"stroke="#fff" stroke-width="5" paint-order="stroke""##;
        writeln!(
            svg,
            r#"<text x="{label_x:.1}" y="{:.1}" text-anchor="{anchor}" fill="{colour}" {halo}>{name}</text>"#,
            label_y + 4.0
        )?;
    }
    Ok(())
}
