use base::simd::{Simd, Vectorised};
use levelsmith_nn::kernel::{Gather, Kernel, Matrix, Patches, Product, Sparse};

fn noise(length: usize, seed: usize) -> Vec<f32> {
    (0..length).map(|index| ((index + seed) * 7919 % 1009) as f32 / 337.0 - 1.5).collect()
}

/// The result of every path, and of the AVX-512 block shapes whether or not this CPU has it.
macro_rules! on_every_path {
    ($start:expr, |$sums:ident| $work:expr) => {
        Simd::available().map(Some).chain([None]).map(|kernel| {
            let mut result = $start.clone();
            let $sums = &mut result[..];
            match kernel {
                Some(kernel) => kernel.run($work),
                None => $work.run::<16>(),
            }
            result
        })
    };
}

#[test]
fn products_equal_the_plain_loop_bit_for_bit() {
    for (rows, terms, width) in [(1, 64, 64), (7, 13, 93), (8, 5, 1), (9, 0, 3), (37, 130, 127)] {
        let (values, right) = (noise(rows * terms, 1), noise(terms * width, 2));
        let start = noise(rows * width, 3);
        for left in
            [Matrix::new(&values, rows, terms), Matrix::new(&values, terms, rows).transposed()]
        {
            let (mut expected, mut fused) = (start.clone(), start.clone());
            for (index, (sum, fused)) in expected.iter_mut().zip(&mut fused).enumerate() {
                let (row, column) = (index / width, index % width);
                for term in 0..terms {
                    let at = if left.by_columns { term * rows + row } else { row * terms + term };
                    *sum += values[at] * right[term * width + column];
                    *fused = libm::fmaf(values[at], right[term * width + column], *fused);
                }
            }
            for result in
                on_every_path!(start, |sums| Product::<_, true>::new(left, &right, width, sums))
            {
                assert_eq!(result, fused, "{rows}x{terms}x{width}");
            }
            for result in
                on_every_path!(start, |sums| Product::<_, false>::new(left, &right, width, sums))
            {
                assert_eq!(result, expected, "{rows}x{terms}x{width}");
            }
        }
    }
}

#[test]
fn skipping_zeros_changes_no_product() {
    for (rows, terms, width) in
        [(1, 64, 64), (7, 13, 128), (9, 0, 64), (131, 97, 64), (64, 128, 64)]
    {
        let mut values = noise(rows * terms, 1);
        values.iter_mut().for_each(|value| *value = (*value - 0.5).max(0.0));
        let (right, start) = (noise(terms * width, 2), noise(rows * width, 3));
        for left in
            [Matrix::new(&values, rows, terms), Matrix::new(&values, terms, rows).transposed()]
        {
            let (mut expected, mut fused) = (start.clone(), start.clone());
            Kernel::detect().multiply_add(left, &right, width, &mut expected);
            Kernel::detect().fused().multiply_add(left, &right, width, &mut fused);
            for result in
                on_every_path!(start, |sums| Sparse::<false>::new(left, &right, width, sums))
            {
                assert_eq!(result, expected, "{rows}x{terms}x{width}");
            }
            for result in
                on_every_path!(start, |sums| Sparse::<true>::new(left, &right, width, sums))
            {
                assert_eq!(result, fused, "{rows}x{terms}x{width}");
            }
        }
    }
}

#[test]
fn overlapping_patches_multiply_as_their_unfolded_matrix_does() {
    let (rows, columns) = (Vec::from_iter((0..21).map(|it| 2 * it)), [0, 1, 2, 9, 10, 11]);
    let (values, width) = (noise(52, 1), 19);
    let (right, start) = (noise(columns.len() * width, 2), noise(rows.len() * width, 3));
    let unfold = |row: &u32| columns.map(|column| values[(row + column) as usize]);
    let (unfolded, mut expected) = (Vec::from_iter(rows.iter().flat_map(unfold)), start.clone());
    let matrix = Matrix::new(&unfolded, rows.len(), columns.len());
    Kernel::detect().multiply_add(matrix, &right, width, &mut expected);
    let left = Patches { values: &values, rows: &rows, columns: &columns };
    for result in on_every_path!(start, |sums| Product::<_, false>::new(left, &right, width, sums))
    {
        assert_eq!(result, expected);
    }
}

#[test]
fn gathering_equals_the_plain_loop_bit_for_bit() {
    let (width, rows) = (83, [4, 0, 9, 4]);
    let (table, start) = (noise(10 * width, 1), noise(width, 2));
    let sum =
        |at: usize| rows.iter().fold(start[at], |sum, &row| sum + table[row as usize * width + at]);
    let expected: Vec<f32> = (0..width).map(sum).collect();
    let (table, chosen) = (&table, || [&rows[..]].into_iter());
    for result in on_every_path!(table[..width].to_vec(), |sums| Gather {
        start: &start,
        table,
        chosen: chosen(),
        sums
    }) {
        assert_eq!(result, expected);
    }
}
