//! The layouts that the left side of a product can have.

use std::ops::Range;

/// A matrix whose rows, or whose columns, lie one after another.
#[derive(Clone, Copy)]
pub struct Matrix<'a> {
    pub values: &'a [f32],
    pub rows: usize,
    pub columns: usize,
    pub by_columns: bool,
}

impl<'a> Matrix<'a> {
    pub fn new(values: &'a [f32], rows: usize, columns: usize) -> Self {
        Self { values, rows, columns, by_columns: false }
    }

    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, by_columns: !self.by_columns, ..self }
    }
}

/// A matrix whose value at a row and a column lies at the sum of their offsets, so that rows can
/// overlap as a convolution's patches do.
#[derive(Clone, Copy)]
pub struct Patches<'a> {
    pub values: &'a [f32],
    pub rows: &'a [u32],
    pub columns: &'a [u32],
}

impl Patches<'_> {
    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, ..self }
    }
}

/// The left side of a product.
///
/// # Safety
/// If `shape` returns, the offsets of any row and column within it must add up to a place in
/// `values`. `column_offsets` must give at most one offset for each column that it is asked for.
pub unsafe trait Left: Copy {
    /// The rows and the columns.
    fn shape(self) -> (usize, usize);
    fn values(&self) -> &[f32];
    fn row_offset(self, row: usize) -> usize;
    fn column_offsets(self, columns: Range<usize>) -> impl Iterator<Item = usize>;
}

// SAFETY: `shape` checks that there is a value for each row and column.
unsafe impl Left for Matrix<'_> {
    fn shape(self) -> (usize, usize) {
        assert_eq!(Some(self.values.len()), self.rows.checked_mul(self.columns));
        (self.rows, self.columns)
    }

    #[inline(always)]
    fn values(&self) -> &[f32] {
        self.values
    }

    #[inline(always)]
    fn row_offset(self, row: usize) -> usize {
        if self.by_columns { row } else { row * self.columns }
    }

    #[inline(always)]
    fn column_offsets(self, columns: Range<usize>) -> impl Iterator<Item = usize> {
        let step = if self.by_columns { self.rows } else { 1 };
        columns.map(move |column| column.wrapping_mul(step))
    }
}

// SAFETY: `shape` checks the sum of the largest offsets.
unsafe impl Left for Patches<'_> {
    fn shape(self) -> (usize, usize) {
        let largest = |offsets: &[u32]| u64::from(offsets.iter().copied().fold(0, u32::max));
        assert!(largest(self.rows) + largest(self.columns) < self.values.len() as u64);
        (self.rows.len(), self.columns.len())
    }

    #[inline(always)]
    fn values(&self) -> &[f32] {
        self.values
    }

    #[inline(always)]
    fn row_offset(self, row: usize) -> usize {
        self.rows[row] as usize
    }

    #[inline(always)]
    fn column_offsets(self, columns: Range<usize>) -> impl Iterator<Item = usize> {
        self.columns[columns].iter().map(|&offset| offset as usize)
    }
}
