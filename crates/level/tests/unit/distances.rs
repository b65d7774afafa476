//! Distances that are stored by binary digit.

use base::random::Random;
use levelsmith_level::bits::{self, BitLayout};
use levelsmith_level::grid::Size;
use levelsmith_level::measure::distances::Distances;
use levelsmith_level::measure::flood::Flood;

#[test]
fn sums_and_counts_agree_with_single_cells() {
    let mut random = Random::new(1);
    for width in [1, 5, 14, 40, 70] {
        let layout = BitLayout::new(Size { width, height: 9 });
        let (mut flood, mut cells) = (Flood::new(layout), layout.empty());
        let mut charts = [(); 2].map(|()| Distances::new(layout));
        for _ in 0..100 {
            let mut open = layout.empty();
            for cell in (0..width * 9).filter(|_| random.chance(0.75)) {
                bits::insert(&mut open, layout.bit(cell));
            }
            for chart in &mut charts {
                let mut start = layout.empty();
                bits::insert(&mut start, layout.bit(random.below(width * 9)));
                flood.chart(&start, &open, chart);
            }
            let ([one, two], total) = (&charts, random.below(width + 20));
            one.summing_to(two, total, &mut cells);
            let sums =
                |&bit: &usize| one.at(bit).zip(two.at(bit)).is_some_and(|(a, b)| a + b == total);
            assert!(bits::ones(&cells).eq((0..layout.words * 64).filter(sums)));
            for steps in bits::ones(&cells).filter_map(|bit| one.at(bit)) {
                let alike = bits::ones(&cells).filter(|&bit| one.at(bit) == Some(steps));
                assert_eq!(one.count_at(steps, &cells), alike.count());
            }
        }
    }
}
