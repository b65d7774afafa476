//! Our matrix product against the `gemm` crate's and this CPU's peak, on the shapes that the networks use.
#![allow(unsafe_code)]

use std::hint::black_box;
use std::time::Instant;

use base::simd::Vectorised;
use nn::floats::Floats;
use nn::kernel::{Kernel, Matrix};

/// Fused multiply-adds on registers alone, in enough chains that none waits for another.
struct Peak<'a>(&'a mut f64);

impl Vectorised for Peak<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        const TURNS: usize = 500_000;
        let [factor, term] = black_box([[0.5_f32; LANES]; 2]);
        let start = Instant::now();
        macro_rules! chains {
            ($($chain:ident)*) => {
                $(let mut $chain = black_box(term);)*
                for _ in 0..TURNS {
                    $($chain = base::simd::lanes(|lane| $chain[lane].mul_add(factor[lane], term[lane]));)*
                }
                $(black_box($chain);)*
            };
        }
        chains!(a b c d e f g h i j k l);
        *self.0 = self.0.max((TURNS * 12 * LANES) as f64 / start.elapsed().as_secs_f64() / 1e9);
    }
}

/// Billions of multiply-adds a second.
fn rate(multiply_adds: usize, mut work: impl FnMut()) -> f64 {
    let (repeats, start) = (100_000_000 / multiply_adds, Instant::now());
    (0..repeats).for_each(|_| work());
    (repeats * multiply_adds) as f64 / start.elapsed().as_secs_f64() / 1e9
}

fn main() {
    let kernel = Kernel::detect();
    println!(
        "| Rows through a 64x64 layer | Peak, {} | Ours | Fused | `gemm` | Ratios | Shares of the peak |\n|---|---|---|---|---|---|---|",
        kernel.name()
    );
    for rows in [1, 8, 128] {
        let [left, right, mut sums] = [rows * 64, 64 * 64, rows * 64].map(Floats::zeros);
        let (mut ours, mut peer, mut peak) = ([0.0_f64; 2], 0.0_f64, 0.0);
        for _ in 0..100 {
            kernel.run(Peak(&mut peak));
            for (ours, kernel) in ours.iter_mut().zip([kernel, kernel.fused()]) {
                *ours = ours.max(rate(rows * 64 * 64, || {
                    kernel.multiply_add(
                        Matrix::new(&left, rows, 64),
                        &right,
                        64,
                        black_box(&mut sums),
                    );
                }));
            }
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
        let ratios = ours.map(|ours| format!("{:.1}x", ours / peer)).join(", ");
        let shares = ours.map(|ours| format!("{:.0}%", 100.0 * ours / peak)).join(", ");
        let [ours, fused] = ours;
        println!(
            "| {rows} | {peak:.0} | {ours:.0} | {fused:.0} | {peer:.0} | {ratios} | {shares} |"
        );
    }
}
