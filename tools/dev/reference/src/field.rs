use crate::Truth;

/// How many pixels are wrong when a multi-channel distance field is drawn `zoom` times as large, as a shader
/// draws it: by the median of the interpolated channels. `truth` is at that larger size.
///
/// A pixel is wrong if it is inked and less than a quarter covered, or blank and more than three quarters
/// covered. `corner` is the field's top left corner, with y up.
pub fn field_error(
    texels: &[[u8; 3]],
    width: usize,
    [left, top]: [i64; 2],
    truth: &Truth,
    zoom: usize,
) -> usize {
    let height = texels.len() / width.max(1);
    // The two texels around a pixel's centre, and the second one's share.
    let between = |pixel: usize, count: usize| {
        let place = ((pixel as f64 + 0.5) / zoom as f64 - 0.5).clamp(0.0, (count - 1) as f64);
        (
            place as usize,
            (place as usize + 1).min(count - 1),
            place.fract(),
        )
    };
    let mut wrong = 0;
    for row in 0..height * zoom {
        let (upper, lower, down) = between(row, height);
        for column in 0..width * zoom {
            let (first, second, across) = between(column, width);
            let mut channels = [0, 1, 2].map(|channel| {
                let at =
                    |row: usize, column: usize| f64::from(texels[row * width + column][channel]);
                let in_row = |row| at(row, first) * (1.0 - across) + at(row, second) * across;
                in_row(upper) * (1.0 - down) + in_row(lower) * down
            });
            channels.sort_by(f64::total_cmp);
            let drawn = if channels[1] > 127.5 { 255.0 } else { 0.0 };
            let level = truth.level(
                left * zoom as i64 + column as i64,
                top * zoom as i64 - row as i64,
            );
            wrong += usize::from((drawn - level).abs() > 0.75 * 255.0);
        }
    }
    wrong
}
