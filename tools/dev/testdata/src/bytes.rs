//! Big-endian numbers, as every font table stores them.

/// Each value as 16 bits, whether signed or not.
macro_rules! words {
    ($($value:expr),* $(,)?) => {
        [$(($value as i64 as u16).to_be_bytes()),*].concat()
    };
}

/// Each value as 32 bits.
macro_rules! longs {
    ($($value:expr),* $(,)?) => {
        [$(($value as i64 as u32).to_be_bytes()),*].concat()
    };
}

/// Pieces of bytes, one after the other.
macro_rules! join {
    ($($piece:expr),* $(,)?) => {
        [$(&$piece[..]),*].concat::<u8>()
    };
}

/// The bytes of each item, one after the other.
pub fn each<T>(items: impl IntoIterator<Item = T>, bytes: impl FnMut(T) -> Vec<u8>) -> Vec<u8> {
    items.into_iter().flat_map(bytes).collect()
}

/// Where each piece starts when they are laid end to end from `first`, and where the last ends.
pub fn offsets(first: usize, pieces: &[Vec<u8>]) -> Vec<usize> {
    let ends = pieces.iter().scan(first, |end, piece| {
        *end += piece.len();
        Some(*end)
    });
    [first].into_iter().chain(ends).collect()
}

/// The bytes with zeros added up to a multiple of four.
pub fn padded(data: &[u8]) -> Vec<u8> {
    let mut data = data.to_vec();
    data.resize(data.len().next_multiple_of(4), 0);
    data
}

/// A number in the 2.14 fixed-point format.
pub fn f2dot14(value: f32) -> i32 {
    (value * 16384.0).round() as i32
}
