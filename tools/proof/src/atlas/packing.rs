//! Sets boxes in rows, the tallest first. Glyphs differ little in height, so that wastes little.

use std::cmp::Reverse;

use anyhow::{Result, bail, ensure};
use arcglyph::Error;
use arcglyph::limits::{Limit, MAX_IMAGE_AREA};

/// GPUs compress textures, and align their rows, in fours.
const ALIGNMENT: u64 = 4;

#[derive(Debug)]
pub(super) struct Packing {
    /// The width and the height.
    pub size: [u32; 2],
    /// Each box's top left corner, from the picture's.
    pub corners: Vec<[u32; 2]>,
}

impl Packing {
    pub fn new(sizes: &[[u32; 2]], width: Option<u32>, padding: u32) -> Result<Self> {
        let padding = u64::from(padding);
        let padded = |index: usize| sizes[index].map(|side| u64::from(side) + padding);
        let mut order: Vec<_> = (0..sizes.len())
            .filter(|&index| !sizes[index].contains(&0))
            .collect();
        order.sort_by_key(|&index| Reverse([sizes[index][1], sizes[index][0]]));

        let least = order
            .iter()
            .map(|&index| padded(index)[0] + padding)
            .max()
            .unwrap_or(1);
        let area: u64 = order
            .iter()
            .map(|&index| padded(index).iter().product::<u64>())
            .sum();
        // The rows' ragged ends and tops add about a tenth.
        let square = (area + area / 10)
            .isqrt()
            .max(least)
            .next_multiple_of(ALIGNMENT);
        let width = width.map_or(square, u64::from);
        ensure!(
            width >= least,
            "a width of {width} is too narrow: the widest glyph needs {least} pixels"
        );

        let mut corners = vec![[0; 2]; sizes.len()];
        let (mut left, mut top, mut bottom) = (padding, padding, padding);
        for index in order {
            let [box_width, box_height] = padded(index);
            if left + box_width > width {
                (left, top) = (padding, bottom);
            }
            corners[index] = [left as u32, top as u32];
            (left, bottom) = (left + box_width, bottom.max(top + box_height));
        }
        let height = bottom.max(1).next_multiple_of(ALIGNMENT);
        if width.saturating_mul(height) > MAX_IMAGE_AREA {
            bail!(Error::from(Limit::ImageArea));
        }
        Ok(Self {
            size: [width as u32, height as u32],
            corners,
        })
    }
}
