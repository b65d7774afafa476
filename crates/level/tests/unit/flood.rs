//! Floods, on every SIMD path.

use base::random::Random;
use base::simd::Simd;
use levelsmith_level::bits::{self, BitLayout};
use levelsmith_level::grid::Size;
use levelsmith_level::measure::distances::Distances;
use levelsmith_level::measure::flood::Flood;

#[test]
fn words_and_cells_agree_on_every_shape_and_path() {
    let (mut random, paths) = (Random::new(3), Vec::from_iter(Simd::available()));
    for _ in 0..3000 {
        let (width, most) = (1 + random.below(66), 140 << random.below(6));
        let size = Size { width, height: 1 + random.below(most / (width + 1)) };
        let layout = BitLayout::new(size);
        let (mut open, mut stop) = (layout.empty(), layout.empty());
        for cell in (0..size.cells()).filter(|_| random.chance(0.75)) {
            bits::insert(&mut open, layout.bit(cell));
        }
        for _ in 0..random.below(3) {
            bits::insert(&mut stop, layout.bit(random.below(size.cells())));
        }
        let start = layout.bit(random.below(size.cells()));
        bits::remove(&mut open, start);
        let mut flood = Flood::with_simd(layout, random.pick(&paths).unwrap());

        let (mut chart, mut expected) = (Distances::new(layout), vec![None; layout.words * 64]);
        let furthest = flood.chart(&stop, &open, &mut chart);
        let mut left = Vec::from_iter(open.iter().zip(&stop).map(|(open, stop)| open & !stop));
        let reach = flood.by_cells(bits::ones(&stop), &mut left, &[], |steps, cells| {
            cells.iter().for_each(|&bit| expected[bit as usize] = Some(steps));
        });
        assert_eq!(furthest, (flood.taken > 0).then_some(reach.end));
        assert!((0..expected.len()).all(|bit| chart.at(bit) == expected[bit]), "{size:?}");

        if let Some(end) = random.pick(&Vec::from_iter(bits::ones(&open))) {
            let mut left = open.clone();
            flood.spread(start, &mut left, &[]);
            assert_eq!(flood.joins([start, end], &open), !bits::has(&left, end));
        }

        let mut other = open.clone();
        let fast = (flood.spread(start, &mut open, &stop), flood.taken);
        let plain = (flood.by_cells([start], &mut other, &stop, |_, _| ()), flood.taken);
        assert_eq!((fast, open), (plain, other), "{size:?}");
    }
}
