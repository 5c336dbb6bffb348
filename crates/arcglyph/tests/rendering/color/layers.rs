//! `COLR` glyphs, against the specifications' formulas worked out a pixel at a time.

use super::*;

fn paints() -> Font<'static> {
    open("color-paints.ttf")
}

/// Checks every pixel of a gradient from red to blue. `share` gives a point's share of blue, if it is painted.
#[track_caller]
fn check_gradient(font: &Font<'_>, name: &str, share: impl Fn(f64, f64) -> Option<f64>) {
    let bitmap = draw(font, name, RGBA).unwrap();
    for (x, y) in (0..100).flat_map(|x| (0..100).map(move |y| (x, y))) {
        let share = share(x as f64 + 0.5, y as f64 + 0.5).map(|share| share.clamp(0.0, 1.0));
        let expected = share.map_or([0.0; 4], |share| [1.0 - share, 0.0, share, 1.0]);
        let found = pixel(&bitmap, x, y);
        let is_near = found
            .iter()
            .zip(expected)
            .all(|(&level, truth)| (f64::from(level) - 255.0 * truth).abs() < 0.6);
        assert!(is_near, "{name} at {x}, {y} is {found:?}, not {expected:?}");
    }
}

#[test]
fn linear_gradients_pad_repeat_and_reflect() {
    let along = |x: f64| (x - 20.0) / 40.0;
    check_gradient(&paints(), "pad", |x, _| Some(along(x)));
    check_gradient(&open("color-svg.ttf"), "pad", |x, _| Some(along(x)));
    check_gradient(&paints(), "repeat", |x, _| Some(along(x).rem_euclid(1.0)));
    check_gradient(&paints(), "reflect", |x, _| {
        Some(1.0 - (along(x).rem_euclid(2.0) - 1.0).abs())
    });
}

#[test]
fn radial_and_sweep_gradients_follow_their_geometry() {
    check_gradient(&paints(), "rings", |x, y| {
        Some((x - 50.0).hypot(y - 50.0) / 40.0)
    });
    check_gradient(&paints(), "sweep", |x, y| {
        Some((y - 50.0).atan2(x - 50.0).to_degrees().rem_euclid(360.0) / 270.0)
    });
    // The last circle that holds the point, by search.
    check_gradient(&paints(), "cone", |x, y| {
        let steps = (-2000..=12000).rev().map(|step| f64::from(step) / 4000.0);
        steps.into_iter().find(|t| {
            (x - 30.0 - 40.0 * t).powi(2) + (y - 50.0).powi(2) <= (5.0 + 10.0 * t).powi(2)
        })
    });
}

#[test]
fn layers_take_the_palette_and_the_foreground() {
    let font = paints();
    let halves =
        |name, options| [25, 75].map(|x| pixel(&draw(&font, name, options).unwrap(), x, 50));
    assert_eq!(halves("B", RGBA), [PURPLE, RED]);
    assert_eq!(
        halves("B", RGBA.with_palette(1)),
        [[128, 255, 128, 255], GREEN]
    );
    assert_eq!(halves("B", RGBA.with_palette(2)), [PURPLE, RED]);
    assert_eq!(
        halves("text", RGBA.with_foreground(Color::rgb(0, 255, 0))),
        [[0, 255, 0, 128]; 2]
    );
    assert_eq!(
        halves("veiled", RGBA),
        [[128, 0, 128, 128], [255, 0, 0, 128]]
    );

    let dark = &font.palettes()[1];
    assert_eq!(
        (dark.name(), dark.suits_dark_background(), dark.colors()[1]),
        (Some("Light"), true, Color::WHITE)
    );
}

#[test]
fn clips_cut_by_exact_area() {
    let font = paints();
    let clipped = draw(&font, "clipped", RGBA.with_size(PixelsPerEm(10.0))).unwrap();
    assert_eq!(
        (
            clipped.width(),
            pixel(&clipped, 4, 0),
            pixel(&clipped, 5, 0)
        ),
        (6, RED, [255, 0, 0, 128])
    );
    let nested = draw(&font, "nested", RGBA).unwrap();
    assert_eq!(
        (nested.left(), nested.width(), pixel(&nested, 30, 50)),
        (20, 30, PURPLE)
    );
}

#[test]
fn paints_vary() {
    let alpha = |weight| {
        pixel(
            &draw(
                &paints().at_location(&[("wght", weight)]).unwrap(),
                "fading",
                RGBA,
            )
            .unwrap(),
            5,
            5,
        )[3]
    };
    assert_eq!([400.0, 650.0, 900.0].map(alpha), [255, 191, 128]);
}

type Rgb = [f64; 3];

/// The blend function of `COLR`'s modes from 13 on, from <https://www.w3.org/TR/compositing-1/#blending>.
fn mixed(mode: usize, source: Rgb, below: Rgb) -> Rgb {
    let light = |c: Rgb| 0.3 * c[0] + 0.59 * c[1] + 0.11 * c[2];
    let (least, most) = (
        |c: Rgb| c[0].min(c[1]).min(c[2]),
        |c: Rgb| c[0].max(c[1]).max(c[2]),
    );
    let lit = |c: Rgb, model: Rgb| {
        let (l, c) = (light(model), c.map(|v| v + light(model) - light(c)));
        let c = if least(c) < 0.0 {
            c.map(|v| l + (v - l) * l / (l - least(c)))
        } else {
            c
        };
        if most(c) > 1.0 {
            c.map(|v| l + (v - l) * (1.0 - l) / (most(c) - l))
        } else {
            c
        }
    };
    let saturated = |c: Rgb, model: Rgb| {
        c.map(|v| (v - least(c)) * (most(model) - least(model)) / (most(c) - least(c)))
    };
    let hard = |s: f64, b: f64| {
        if s <= 0.5 {
            2.0 * s * b
        } else {
            1.0 - 2.0 * (1.0 - s) * (1.0 - b)
        }
    };
    match mode {
        24 => lit(saturated(source, below), below),
        25 => lit(saturated(below, source), below),
        26 => lit(source, below),
        27 => lit(below, source),
        _ => [0, 1, 2].map(|at| match (mode, source[at], below[at]) {
            (13, s, b) => 1.0 - (1.0 - s) * (1.0 - b),
            (14, s, b) => hard(b, s),
            (15, s, b) => s.min(b),
            (16, s, b) => s.max(b),
            (17, s, b) => (b / (1.0 - s)).min(1.0),
            (18, s, b) => 1.0 - ((1.0 - b) / s).min(1.0),
            (19, s, b) => hard(s, b),
            (20, s @ ..=0.5, b) => b - (1.0 - 2.0 * s) * b * (1.0 - b),
            (20, s, b) => b + (2.0 * s - 1.0) * (b.sqrt() - b),
            (21, s, b) => (s - b).abs(),
            (22, s, b) => s + b - 2.0 * s * b,
            (_, s, b) => s * b,
        }),
    }
}

#[test]
fn every_composite_mode_follows_its_formula() {
    let (source, below) = ([0.2, 0.6, 0.8], [230.0 / 255.0, 0.4, 64.0 / 255.0]);
    for mode in 0..28 {
        let bitmap = draw(&paints(), &format!("mode-{mode}"), RGBA).unwrap();
        // Only the backdrop, both, and only the source.
        for (x, s, b) in [(10, 0.0, 0.6), (40, 0.8, 0.6), (70, 0.8, 0.0)] {
            let shares = [
                (0.0, 0.0),
                (1.0, 0.0),
                (0.0, 1.0),
                (1.0, 1.0 - s),
                (1.0 - b, 1.0),
                (b, 0.0),
                (0.0, s),
                (1.0 - b, 0.0),
                (0.0, 1.0 - s),
                (b, 1.0 - s),
                (1.0 - b, s),
                (1.0 - b, 1.0 - s),
                (1.0, 1.0),
            ];
            let ((of_source, of_below), both) = shares
                .get(mode)
                .map_or(((1.0 - b, 1.0 - s), s * b), |&shares| (shares, 0.0));
            let found = pixel(&bitmap, x, 50).map(f64::from);
            for channel in 0..4 {
                let level = |color: Rgb| color.get(channel).copied().unwrap_or(1.0);
                let truth: f64 = level(source) * s * of_source
                    + level(below) * b * of_below
                    + level(mixed(mode, source, below)) * both;
                let premultiplied = if channel == 3 {
                    found[3]
                } else {
                    found[channel] * found[3] / 255.0
                };
                // Dodging and burning divide, which magnifies the rounding of the colours to bytes.
                assert!(
                    (premultiplied - 255.0 * truth.min(1.0)).abs() < 2.5,
                    "mode {mode} at {x}: {found:?}"
                );
            }
        }
    }
}

#[test]
fn runaway_paints_are_refused() {
    let font = paints();
    for name in ["cycle", "65025-layers", "too-deep"] {
        assert_refused(&font, name, "layer limit");
    }
    assert_refused(&font, "endless", "whole plane");
    assert_refused(&font, "lost-layer", "not there");
    let error = draw(&font, "255-blends", RGBA.with_size(PixelsPerEm(4000.0))).unwrap_err();
    assert!(error.to_string().contains("painted area limit"), "{error}");
}
