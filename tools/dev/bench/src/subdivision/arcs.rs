//! Single arcs in `f32` or 16.16 fixed point, measured in `f64`.

use std::hint::black_box;
use std::time::Duration;

use arcglyph_core::{Arc, Chords, FixedArc, Point, Stop};

use crate::Result;
use crate::timing::{race, table};

type Vertices = Vec<Point<f32>>;
type Method = fn(&Arc<f32>, f32, &mut Vertices) -> Result<(), arcglyph_core::Error>;

const METHODS: [(&str, Method); 7] = [
    ("recursive", |arc, tolerance, out| {
        arc.bisect(Stop::tolerance(tolerance), |vertex| out.push(vertex))
    }),
    ("iterative", |arc, tolerance, out| {
        arc.bisection(Stop::tolerance(tolerance))
            .map(|all| out.extend(all))
    }),
    ("fixed-point", fixed_point),
    ("any count", |arc, tolerance, out| {
        arc.flatten(tolerance, Chords::Inscribed)
            .map(|all| out.extend(all))
    }),
    ("any count, area-true", |arc, tolerance, out| {
        arc.flatten(tolerance, Chords::AreaTrue)
            .map(|all| out.extend(all))
    }),
    ("sine and cosine", |arc, tolerance, out| {
        sine_and_cosine(arc, tolerance, out);
        Ok(())
    }),
    ("Paeth", |arc, tolerance, out| {
        paeth(
            arc.start(),
            arc.end(),
            2.0 * arc.sagitta() / arc.chord_length(),
            tolerance,
            out,
        );
        Ok(())
    }),
];

/// The name, the range of sagittas on a chord of 700, and the tolerance.
const KINDS: [(&str, f32, f32, f32); 2] =
    [("slight", 0.05, 4.0, 0.002), ("wide", 100.0, 349.0, 0.1)];

pub fn run() -> Result<()> {
    let mut dice = fastrand::Rng::with_seed(0);
    let mut rows: Vec<String> = METHODS
        .iter()
        .map(|(name, _)| format!("| {name} |"))
        .collect();
    for (_, least, most, tolerance) in KINDS {
        let mut arcs = Vec::new();
        for _ in 0..1000 {
            let start = Point::new(dice.f32(), dice.f32()) * 300.0;
            let (sin, cos) = (dice.f32() * std::f32::consts::TAU).sin_cos();
            let sagitta = least * (most / least).powf(dice.f32());
            arcs.push(Arc::new(
                start,
                start + Point::new(cos, sin) * 700.0,
                sagitta,
            )?);
        }

        let mut vertices = Vec::new();
        let seconds = race(METHODS.len(), Duration::from_millis(300), |method, _| {
            for arc in &arcs {
                vertices.clear();
                black_box((
                    METHODS[method].1(arc, tolerance, &mut vertices).is_ok(),
                    &vertices,
                ));
            }
        });
        for ((row, (_, method)), seconds) in rows.iter_mut().zip(METHODS).zip(seconds) {
            let (mut count, mut worst) = (0, 0.0f64);
            for arc in &arcs {
                vertices.clear();
                method(arc, tolerance, &mut vertices)?;
                count += vertices.len();
                worst = worst.max(error(arc, &vertices)? / f64::from(tolerance));
            }
            let (each, per_arc) = (
                seconds * 1e9 / count as f64,
                count as f64 / arcs.len() as f64,
            );
            *row += &format!(" {each:.1} | {per_arc:.1} | {worst:.2} |");
        }
    }
    let columns = KINDS.map(|(name, ..)| format!("{name}: ns per vertex | vertices | worst error"));
    let columns: Vec<_> = ["method"]
        .into_iter()
        .chain(columns.iter().flat_map(|three| three.split(" | ")))
        .collect();
    table("Subdividing one arc. Errors are in tolerances", &columns);
    rows.iter().for_each(|row| println!("{row}"));
    Ok(())
}

fn error(arc: &Arc<f32>, vertices: &[Point<f32>]) -> Result<f64> {
    let widened = |point: Point<f32>| Point::new(f64::from(point.x), f64::from(point.y));
    let truth = Arc::new(
        widened(arc.start()),
        widened(arc.end()),
        arc.sagitta().into(),
    )?;
    let (mut from, mut worst) = (truth.start(), 0.0f64);
    for to in vertices.iter().copied().map(widened) {
        worst = worst
            .max(truth.distance_to(to))
            .max(truth.distance_to(from.midpoint(to)));
        from = to;
    }
    Ok(worst)
}

fn fixed_point(
    arc: &Arc<f32>,
    tolerance: f32,
    out: &mut Vertices,
) -> Result<(), arcglyph_core::Error> {
    const ONE: f32 = 65536.0;
    let fixed = |point: Point<f32>| Point::new((point.x * ONE) as i32, (point.y * ONE) as i32);
    FixedArc::new(
        fixed(arc.start()),
        fixed(arc.end()),
        (arc.sagitta() * ONE) as i32,
    )?
    .bisect((tolerance * ONE) as u32, |vertex| {
        out.push(Point::new(vertex.x as f32, vertex.y as f32) * (1.0 / ONE))
    })
}

/// The textbook way, for an arc that bulges left: find the centre, and step through the angle.
fn sine_and_cosine(arc: &Arc<f32>, tolerance: f32, out: &mut Vertices) {
    let (radius, chord) = (arc.radius(), arc.chord_length());
    let centre = arc.middle() - (arc.end() - arc.start()).turned_left() * (radius / chord);
    let first = (arc.start().y - centre.y).atan2(arc.start().x - centre.x);
    let angle = 4.0 * (2.0 * arc.sagitta() / chord).atan();
    let count = (angle * (radius / (8.0 * tolerance)).sqrt()).ceil();
    out.extend((1..count as u32).map(|index| {
        let (sin, cos) = (first - angle * index as f32 / count).sin_cos();
        centre + Point::new(cos, sin) * radius
    }));
    out.push(arc.end());
}

/// Splits an arc in three, at the two points where its height over the chord has fallen to half.
fn paeth(start: Point<f32>, end: Point<f32>, bulge: f32, tolerance: f32, out: &mut Vertices) {
    let half_chord = (end - start) * 0.5;
    if half_chord.dot(half_chord) * bulge * bulge <= tolerance * tolerance {
        return out.push(end);
    }
    // In `Arc::point_at`, that is at u = ±1/√(2 + b²).
    let w = bulge * bulge;
    let u = (2.0 + w).sqrt().recip();
    let along = half_chord * (u * (1.0 + w) / (1.0 + w * u * u));
    let level = start + half_chord + half_chord.turned_left() * (bulge * 0.5);
    let half_turn = bulge * (1.0 - u) / (1.0 + w * u);
    let flank = half_turn / (1.0 + (1.0 + half_turn * half_turn).sqrt());
    paeth(start, level - along, flank, tolerance, out);
    paeth(level - along, level + along, bulge * u, tolerance, out);
    paeth(level + along, end, flank, tolerance, out);
}
