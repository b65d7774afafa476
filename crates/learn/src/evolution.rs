//! A population of networks, bred from their fitness. Whoever owns it plays the episodes.

use base::random::Random;
use nn::actions::normal;
use serde::{Deserialize, Serialize};

use crate::environment::Spaces;
use crate::settings::{Algorithm, Breeding, Settings};

/// Evolution has no gradient with which to grow small outputs, so they start decisive.
const OUTPUT_SIZE: f32 = 1.0;
/// Altieri's floor, so that a small network's child is not its parent again.
const LEAST_MUTATIONS: usize = 10;

pub type Genes = Vec<f32>;

/// A generation's result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Fitness {
    pub best: f32,
    pub mean: f32,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Population {
    /// Each one's network parameters. The first is the best of the generation before.
    pub individuals: Vec<Genes>,
    /// How many generations have been judged.
    pub generation: u64,
    pub fitness: Fitness,
    random: Random,
}

impl Population {
    pub fn new(spaces: &Spaces, settings: &Settings, mut random: Random) -> Self {
        let count = settings.breeding.population;
        let individuals = (0..count).map(|_| fresh(spaces, settings, &mut random)).collect();
        Self { individuals, generation: 0, fitness: Fitness::default(), random }
    }

    pub fn champion(&self) -> &[f32] {
        &self.individuals[0]
    }

    pub fn has_shape_of(&self, other: &Self) -> bool {
        self.individuals.iter().map(Vec::len).eq(other.individuals.iter().map(Vec::len))
    }

    /// Replaces the population with the next, given each individual's fitness.
    pub fn breed(&mut self, spaces: &Spaces, settings: &Settings, fitness: &[f32]) {
        let (breeding, count) = (settings.breeding, self.individuals.len());
        let mut ranked: Vec<_> =
            fitness.iter().zip(std::mem::take(&mut self.individuals)).collect();
        // Of equals the younger wins, so that a population can drift across a plateau.
        ranked.reverse();
        ranked.sort_by(|a, b| b.0.total_cmp(a.0));
        self.fitness =
            Fitness { best: *ranked[0].0, mean: fitness.iter().sum::<f32>() / count as f32 };
        self.generation += 1;
        let mut next: Vec<Genes> = ranked.into_iter().map(|ranked| ranked.1).collect();
        let share = |share: f32| (share * count as f32).round() as usize;
        let (parents, random) = (share(breeding.elite).clamp(1, count - 1), &mut self.random);
        if settings.algorithm == Algorithm::MuLambda {
            let children = share(breeding.replaced).clamp(1, count - parents);
            for child in 0..children {
                next[count - children + child] =
                    mutated(next[child % parents].clone(), breeding, random);
            }
        } else {
            let children = share(breeding.crossover).min(count - parents);
            for place in parents..count {
                next[place] = if place < parents + children {
                    let by_rank =
                        |_| random.weighted((0..parents).map(|rank| (parents - rank) as f32));
                    let pair = [(); 2].map(by_rank).map(|rank| &next[rank.unwrap_or(0)][..]);
                    mutated(crossed(pair, breeding.crossover_points, random), breeding, random)
                } else {
                    fresh(spaces, settings, random)
                };
            }
        }
        self.individuals = next;
    }
}

fn fresh(spaces: &Spaces, settings: &Settings, random: &mut Random) -> Genes {
    settings.policy(spaces, OUTPUT_SIZE, random).parameters.to_vec()
}

/// The child changes parent at each of `points` places.
pub fn crossed(parents: [&[f32]; 2], points: usize, random: &mut Random) -> Genes {
    let length = parents[0].len();
    let mut cuts: Vec<usize> =
        (0..points).map(|_| random.below(length)).chain([0, length]).collect();
    cuts.sort_unstable();
    let pieces = cuts.windows(2).zip(parents.iter().cycle());
    pieces.flat_map(|(cut, parent)| &parent[cut[0]..cut[1]]).copied().collect()
}

fn mutated(mut genes: Genes, breeding: Breeding, random: &mut Random) -> Genes {
    let length = genes.len();
    for _ in 0..((breeding.mutation_rate * length as f32) as usize).max(LEAST_MUTATIONS) {
        genes[random.below(length)] += breeding.mutation_size * normal(random);
    }
    genes
}
