use base::random::Random;
use levelsmith_learn::environment::Spaces;
use levelsmith_learn::evolution::*;
use levelsmith_learn::settings::{Algorithm, Breeding, Settings};
use nn::actions::ActionSpace;
use nn::inputs::InputShape;

/// A population of ten and the one after it, where an individual's fitness is its place.
fn one_generation(algorithm: Algorithm) -> (Vec<Genes>, Population) {
    let spaces = Spaces::new(InputShape::of_numbers(20), ActionSpace::one_of(4));
    let mut settings = Settings { algorithm, hidden: vec![20], ..Settings::default() };
    settings.breeding =
        Breeding { population: 10, elite: 0.2, crossover: 0.3, replaced: 0.4, ..settings.breeding };
    let mut population = Population::new(&spaces, &settings, Random::new(1));
    let before = population.individuals.clone();
    population.breed(&spaces, &settings, &(0..10).map(|it| it as f32).collect::<Vec<_>>());
    (before, population)
}

fn shared(a: &Genes, b: &Genes) -> f32 {
    a.iter().zip(b).filter(|(a, b)| a == b && **a != 0.0).count() as f32 / 480.0
}

#[test]
fn the_genetic_algorithm_keeps_an_elite_breeds_it_and_adds_strangers() {
    let (before, after) = one_generation(Algorithm::Genetic);
    assert_eq!((after.fitness, after.generation), (Fitness { best: 9.0, mean: 4.5 }, 1));
    assert_eq!(after.individuals[..2], [before[9].clone(), before[8].clone()]);
    let inherited = |genes: &Genes| shared(genes, &before[9]) + shared(genes, &before[8]);
    assert!(after.individuals[2..5].iter().all(|child| (0.85..0.95).contains(&inherited(child))));
    assert!(after.individuals[5..].iter().all(|stranger| inherited(stranger) == 0.0));
}

#[test]
fn mutated_copies_of_the_best_replace_the_worst() {
    let (before, after) = one_generation(Algorithm::MuLambda);
    assert!(after.individuals[..6].iter().eq(before[4..].iter().rev()));
    for (child, parent) in after.individuals[6..].iter().zip([9, 8, 9, 8]) {
        assert!((0.85..0.95).contains(&shared(child, &before[parent])));
    }
}

#[test]
fn crossover_changes_parent_at_each_point() {
    let child = crossed([&[0.0; 10_000], &[1.0; 10_000]], 4, &mut Random::new(2));
    assert_eq!(
        (child.len(), child.windows(2).filter(|pair| pair[0] != pair[1]).count()),
        (10_000, 4)
    );
}
