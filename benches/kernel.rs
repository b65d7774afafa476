//! Our matrix product against the `gemm` crate's, on the shapes that the networks use.
#![allow(unsafe_code)]

#[allow(unused)]
#[path = "../src/nn/floats.rs"]
mod floats;
#[allow(unused)]
#[path = "../src/nn/kernel.rs"]
mod kernel;

use std::hint::black_box;
use std::time::Instant;

use floats::Floats;
use kernel::{Kernel, Matrix};

/// Billions of multiply-adds a second.
fn rate(multiply_adds: usize, mut work: impl FnMut()) -> f64 {
    let (repeats, start) = (100_000_000 / multiply_adds, Instant::now());
    (0..repeats).for_each(|_| work());
    (repeats * multiply_adds) as f64 / start.elapsed().as_secs_f64() / 1e9
}

fn main() {
    let kernel = Kernel::detect();
    println!(
        "| Rows through a 64x64 layer | Ours, {} | `gemm` | Ratio |\n|---|---|---|---|",
        kernel.name()
    );
    for rows in [1, 8, 128] {
        let [left, right, mut sums] = [rows * 64, 64 * 64, rows * 64].map(Floats::zeros);
        let (mut ours, mut peer) = (0.0_f64, 0.0_f64);
        for _ in 0..30 {
            ours = ours.max(rate(rows * 64 * 64, || {
                kernel.multiply_add(Matrix::new(&left, rows, 64), &right, 64, black_box(&mut sums));
            }));
            // SAFETY: the three buffers have the sizes and the row-major strides given here.
            peer = peer.max(rate(rows * 64 * 64, || unsafe {
                let (sums, left, right) = (sums.as_mut_ptr(), left.as_ptr(), right.as_ptr());
                let alone = gemm::Parallelism::None;
                gemm::gemm(
                    rows, 64, 64, sums, 1, 64, true, left, 1, 64, right, 1, 64, 1.0, 1.0, false,
                    false, false, alone,
                );
            }));
        }
        println!("| {rows} | {ours:.0} | {peer:.0} | {:.1}x |", ours / peer);
    }
}
