//! Sets of cells as bits, so that a metric handles 64 cells at a time.
//!
//! Each row is followed by one unused bit, which keeps a shift from wrapping into the next row.

use crate::grid::Size;

/// Where each cell of a grid lies in a set of bits.
#[derive(Clone, Copy, Debug)]
pub struct BitLayout {
    pub size: Size,
    /// Bits from a cell to the one below it.
    pub stride: usize,
    pub words: usize,
}

impl BitLayout {
    pub fn new(size: Size) -> Self {
        let stride = size.width + 1;
        Self { size, stride, words: (stride * size.height).div_ceil(64) }
    }

    pub fn empty(self) -> Vec<u64> {
        vec![0; self.words]
    }

    #[inline]
    pub fn bit(self, cell: usize) -> usize {
        cell + cell / self.size.width
    }

    #[inline]
    pub fn cell(self, bit: usize) -> usize {
        bit - bit / self.stride
    }

    pub fn cells(self, set: &[u64]) -> impl Iterator<Item = usize> {
        ones(set).map(move |bit| self.cell(bit))
    }

    /// The bits of a cell's four neighbours, clockwise. Those outside the grid are in no set.
    #[inline]
    pub fn around(self, bit: usize) -> [usize; 4] {
        [bit + 1, bit + self.stride, bit.wrapping_sub(1), bit.wrapping_sub(self.stride)]
    }

    /// A neighbour from each group of those in `set` that meet at the cell's corners. A whole ring
    /// round the cell gives none.
    #[inline]
    pub fn arcs(self, set: &[u64], bit: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        let around = self.around(bit);
        let starts_arc = |side: usize| {
            let (near, before) = (around[side], around[(side + 3) % 4]);
            let corner = near.wrapping_add(before).wrapping_sub(bit);
            u64::from(has(set, near) & !(has(set, before) & has(set, corner))) << side
        };
        ones_of((0..4).map(starts_arc).sum()).map(move |side| around[side])
    }

    /// For each cell of one word, whether its neighbour on each of the four sides is in `set`.
    pub fn sides(self, set: &[u64], word: usize) -> [u64; 4] {
        let (first, stride) = (word as isize * 64, self.stride as isize);
        [1, stride, -1, -stride].map(|offset| word_from(set, first + offset))
    }

    /// The cells of one word that have a neighbour in `set`, and some of the unused bits.
    pub fn beside(self, set: &[u64], word: usize) -> u64 {
        self.sides(set, word).into_iter().fold(0, |any, side| any | side)
    }
}

/// The 64 bits from `first` on; those outside the set are zero.
fn word_from(set: &[u64], first: isize) -> u64 {
    let word = |index: isize| u128::from(set.get(index as usize).copied().unwrap_or(0));
    let index = first >> 6;
    ((word(index) | word(index + 1) << 64) >> (first & 63)) as u64
}

#[inline]
pub fn has(set: &[u64], bit: usize) -> bool {
    set.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 != 0)
}

#[inline]
pub fn insert(set: &mut [u64], bit: usize) {
    set[bit / 64] |= 1 << (bit % 64);
}

#[inline]
pub fn remove(set: &mut [u64], bit: usize) {
    set[bit / 64] &= !(1 << (bit % 64));
}

pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// The first member, given that none comes before bit `start`.
pub fn first_from(set: &[u64], start: usize) -> Option<usize> {
    let word = (start / 64..set.len()).find(|&word| set[word] != 0)?;
    Some(word * 64 + set[word].trailing_zeros() as usize)
}

#[inline]
pub fn ones(set: &[u64]) -> impl Iterator<Item = usize> {
    let words = set.iter().enumerate();
    words.flat_map(|(index, &word)| ones_of(word).map(move |bit| index * 64 + bit))
}

#[inline]
pub fn ones_of(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = word.trailing_zeros() as usize;
        word &= word.checked_sub(1)?;
        Some(bit)
    })
}
