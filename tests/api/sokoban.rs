//! The Sokoban solver.

use std::collections::{BTreeSet, HashSet, VecDeque};

use levelsmith::{Level, MetricReport, MetricStatus, Problem};
use proptest::prelude::*;

use crate::evaluate;

/// The built-in problem with no limit on crates, and other settings in its place.
pub fn unlimited(settings: &str) -> Problem {
    Problem::parse(
        Problem::builtin("sokoban").unwrap().source().replace("\"max_crates\": 3", settings),
    )
    .unwrap()
}

type Cell = (isize, isize);
type Position = (Cell, BTreeSet<Cell>);

/// The rules of the game, with no cleverness.
pub struct Puzzle {
    floor: BTreeSet<Cell>,
    targets: BTreeSet<Cell>,
    start: Position,
}

impl Puzzle {
    pub fn new(problem: &Problem, level: &Level) -> Self {
        let rows = problem.rows(level).unwrap();
        let cells = |symbols: &str| -> BTreeSet<Cell> {
            let all = (0..)
                .zip(&rows)
                .flat_map(|(y, row)| (0..).zip(row.chars()).map(move |(x, it)| ((x, y), it)));
            all.filter(|it| symbols.contains(it.1)).map(|it| it.0).collect()
        };
        Self {
            floor: cells("-@+$*."),
            targets: cells(".*+"),
            start: (*cells("@+").first().unwrap(), cells("$*")),
        }
    }

    fn step(&self, ((x, y), crates): &Position, letter: char) -> Option<Position> {
        let (dx, dy) =
            [(-1, 0), (0, -1), (1, 0), (0, 1)]["lurd".find(letter.to_ascii_lowercase())?];
        let (next, beyond, mut crates) =
            ((x + dx, y + dy), (x + 2 * dx, y + 2 * dy), crates.clone());
        let is_push = crates.remove(&next);
        let is_legal = self.floor.contains(&next)
            && (!is_push || self.floor.contains(&beyond) && crates.insert(beyond));
        (is_legal && is_push == letter.is_ascii_uppercase()).then_some((next, crates))
    }

    pub fn is_solved_by(&self, report: &MetricReport) -> bool {
        let moves = report.moves.as_ref().unwrap();
        let end = moves
            .chars()
            .try_fold(self.start.clone(), |position, letter| self.step(&position, letter));
        end.is_some_and(|end| end.1 == self.targets) && report.value == Some(moves.len() as f64)
    }

    fn fewest_moves(&self) -> Option<f64> {
        let (mut seen, mut queue) = (HashSet::new(), VecDeque::from([(self.start.clone(), 0.0)]));
        while let Some((position, moves)) = queue.pop_front() {
            if position.1 == self.targets {
                return Some(moves);
            }
            let next = "lurdLURD".chars().filter_map(|letter| self.step(&position, letter));
            queue.extend(next.filter(|it| seen.insert(it.clone())).map(|it| (it, moves + 1.0)));
        }
        None
    }
}

#[test]
fn unsolvable_over_budget_and_miscounted_are_different_answers() {
    let moves = |problem: &Problem, rows| evaluate(problem, rows).metric("moves").unwrap().clone();
    let (generous, mean, puzzle) =
        (unlimited(""), unlimited("\"budget\": 2"), "-----/-$-$-/.-@-./-----");
    assert_eq!(moves(&generous, puzzle).status, MetricStatus::Measured);
    assert_eq!(moves(&mean, puzzle).status, MetricStatus::OverBudget);
    assert_eq!(moves(&mean, "$@.").status, MetricStatus::Unsolvable);
    assert_eq!(moves(&generous, "@$$--..").status, MetricStatus::Unsolvable);
    assert_eq!(
        moves(&generous, "@$..").reason.unwrap(),
        "needs exactly 1 of target or crate_on_target or player_on_target, found 2"
    );
    assert_eq!(moves(&generous, "@*").moves.unwrap(), "");
    assert_eq!(
        moves(&Problem::builtin("sokoban").unwrap(), "@****").status,
        MetricStatus::WrongCount
    );
}

#[test]
fn a_vast_puzzle_ends_over_budget() {
    let tile = |cell: usize| match (cell % 256 % 8, cell / 256 % 8) {
        _ if cell == 0 => 2,
        (3, 3) => 3,
        (5, 6) => 4,
        _ => 0,
    };
    let level = Level::new(256, 256, (0..256 * 256).map(tile).collect()).unwrap();
    assert_eq!(unlimited("").evaluate(&level).unwrap().metrics[2].status, MetricStatus::OverBudget);
}

fn puzzles() -> impl Strategy<Value = Level> {
    // Crates keep to the middle, where many can be solved.
    let middle = Just(vec![6, 7, 8, 11, 12, 13]).prop_shuffle();
    let places = Just((0..20_usize).collect::<Vec<_>>()).prop_shuffle();
    (middle, places, 1..4_usize, 0..4_usize).prop_map(|(middle, places, crates, walls)| {
        let mut tiles = vec![0; 20];
        middle[..crates].iter().for_each(|&cell: &usize| tiles[cell] = 3);
        places[..crates]
            .iter()
            .for_each(|&cell| tiles[cell] = if tiles[cell] == 3 { 5 } else { 4 });
        let free: Vec<usize> = places.into_iter().filter(|&cell| tiles[cell] == 0).collect();
        free[1..=walls].iter().for_each(|&cell| tiles[cell] = 1);
        tiles[free[0]] = 2;
        Level::new(5, 4, tiles).unwrap()
    })
}

proptest! {
    #[test]
    fn solutions_replay_and_are_as_short_as_exhaustive_search_finds(level in puzzles()) {
        let problem = unlimited("");
        let (puzzle, report) = (Puzzle::new(&problem, &level), problem.evaluate(&level).unwrap().metrics.remove(2));
        prop_assert_eq!(report.value, puzzle.fewest_moves());
        prop_assert!(report.status == MetricStatus::Unsolvable || puzzle.is_solved_by(&report));
    }
}
