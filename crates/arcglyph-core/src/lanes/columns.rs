use alloc::vec::Vec;

use super::{MAX_LANES, PADDING};

/// `N` arrays of one length in one allocation, so that one bounds check serves them all.
#[derive(Clone, Debug, Default)]
pub struct Columns<const N: usize> {
    values: Vec<f32>,
    rows: usize,
}

impl<const N: usize> Columns<N> {
    /// Lengthens the columns, if need be, so that a vector or two can be stored from row `len` on.
    #[inline(always)]
    pub fn make_room(&mut self, len: usize) {
        if self.rows < len + PADDING {
            self.grow(len + PADDING);
        }
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        // An odd number of cache lines, so that the columns do not compete for one set of the cache.
        let rows = ((needed + needed / 2).div_ceil(MAX_LANES) | 1) * MAX_LANES;
        let mut values = alloc::vec![0.0; N * rows];
        for (new, old) in values.chunks_exact_mut(rows).zip(self.get()) {
            new[..old.len()].copy_from_slice(old);
        }
        *self = Self { values, rows };
    }

    /// The columns.
    #[inline(always)]
    pub fn get(&self) -> [&[f32]; N] {
        let (mut columns, mut rest) = ([&[][..]; N], &self.values[..]);
        for column in &mut columns {
            (*column, rest) = rest.split_at(self.rows);
        }
        columns
    }

    /// The columns, to write to.
    #[inline(always)]
    pub fn get_mut(&mut self) -> [&mut [f32]; N] {
        let mut columns: [&mut [f32]; N] = core::array::from_fn(|_| Default::default());
        let mut rest = &mut self.values[..];
        for column in &mut columns {
            (*column, rest) = rest.split_at_mut(self.rows);
        }
        columns
    }
}
