//! Plays the game of `docs/tower-defense.md` on a map, with its scripted builder.

use crate::level::board::Board;
use crate::level::tiles::TileSet;

const CELL: i32 = 600;
const WAVES: i32 = 8;
/// Overtime stops here, on a map that no UFO ever crosses.
const LAST_WAVE: i32 = 18;
const MOST_LANDED: u32 = 10;
const SPAWN_TICKS: u32 = 24;
const FROST_TICKS: u32 = 45;
const BLAST: i32 = 750;
/// Towers are the bits of a word. The gold of all the waves buys fewer.
const MOST_TOWERS: usize = 64;
/// The UFOs' worth of damage that the builder does on the hardest and on the easiest maps.
const ENDURANCE: (f64, f64) = (135.0, 195.0);

struct UfoKind {
    health: i32,
    speed: i32,
    bounty: i32,
}

const SCOUT: UfoKind = UfoKind { health: 20, speed: 44, bounty: 4 };
const DART: UfoKind = UfoKind { health: 12, speed: 76, bounty: 4 };
const HAULER: UfoKind = UfoKind { health: 70, speed: 30, bounty: 10 };

#[derive(Clone, Copy, PartialEq)]
enum Weapon {
    Gun,
    Cannon,
    Frost,
}

impl Weapon {
    const ORDER: [Self; 6] =
        [Self::Gun, Self::Gun, Self::Cannon, Self::Frost, Self::Gun, Self::Cannon];

    fn cost(self) -> i32 {
        [40, 80, 60][self as usize]
    }

    fn reach(self) -> i32 {
        [1500, 1800, 1200][self as usize]
    }

    fn damage(self) -> i32 {
        [4, 16, 2][self as usize]
    }

    fn reload(self) -> u32 {
        [12, 45, 20][self as usize]
    }
}

type Point = (i32, i32);

fn is_within(a: Point, b: Point, reach: i32) -> bool {
    let (across, down) = (i64::from(a.0 - b.0), i64::from(a.1 - b.1));
    across * across + down * down <= i64::from(reach * reach)
}

struct Ufo {
    progress: i32,
    health: i32,
    full_health: i32,
    speed: i32,
    bounty: i32,
    /// The last tick in which it is slow.
    slow_until: u32,
    /// The towers that can reach some of its stretch of road, and those that reach all of it.
    near: (u64, u64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    pub wave: i32,
    pub ticks: u32,
    pub landed: u32,
    pub gold: i32,
    /// The UFOs destroyed, with a share for each that landed damaged.
    damage: f64,
}

impl Score {
    pub fn is_lost(self) -> bool {
        self.landed > MOST_LANDED
    }
}

/// One round. It keeps its memory for the next.
#[derive(Default)]
pub struct Round {
    pub score: Score,
    road: Vec<Point>,
    /// For the stretch from each road cell to the next, the towers that reach some of it, and all.
    near: Vec<(u64, u64)>,
    /// For each cell and weapon, the road cells in reach; 0 where nothing can be built.
    cover: Vec<[u8; 3]>,
    width: usize,
    towers: Vec<(Weapon, Point)>,
    ufos: Vec<Ufo>,
    /// The towers that can shoot, and those that will have reloaded at each of the next 64 ticks.
    ready: u64,
    reloading: Vec<u64>,
    /// Roughly in cells visited.
    pub work: u64,
}

impl Round {
    /// Takes all the memory that a map of so many cells can need.
    pub fn reserve(&mut self, cells: usize) {
        self.towers.reserve(MOST_TOWERS);
        self.ufos.reserve(6 + 2 * LAST_WAVE as usize);
        self.road.reserve(cells);
        self.near.reserve(cells);
        self.cover.reserve(cells);
        self.reloading.reserve(64);
    }

    /// `road` has the cells from the spawn to the base.
    pub fn start(&mut self, board: &Board, road: &[usize], sites: TileSet) {
        let size = board.size();
        (self.score, self.width, self.ready, self.work) =
            (Score { gold: 120, ..Score::default() }, size.width, 0, 0);
        self.towers.clear();
        self.ufos.clear();
        self.road.clear();
        self.road.extend(road.iter().map(|&cell| centre(cell, size.width)));
        refill(&mut self.near, road.len(), (0, 0));
        refill(&mut self.reloading, 64, 0);
        refill(&mut self.cover, size.cells(), [0; 3]);
        for &cell in road {
            for (across, down) in
                (-3..=3).flat_map(|down| (-3..=3).map(move |across| (across, down)))
            {
                let Some(site) =
                    size.step(cell, (across, down)).filter(|&it| sites.contains(board.tile(it)))
                else {
                    continue;
                };
                for weapon in [Weapon::Gun, Weapon::Cannon, Weapon::Frost] {
                    let gap = (across as i32 * CELL, down as i32 * CELL);
                    self.cover[site][weapon as usize] +=
                        u8::from(is_within(gap, (0, 0), weapon.reach()));
                }
            }
        }
    }

    /// Plays until the round is won or lost.
    pub fn play(&mut self, most_towers: usize) {
        while self.score.wave < WAVES && !self.score.is_lost() {
            while self.towers.len() < most_towers.min(MOST_TOWERS) && self.build().is_some() {}
            self.play_wave();
        }
    }

    /// Goes on after a win, with every second wave and no new towers, until the base falls. 0 if that
    /// takes long, and 1 if it falls at once.
    pub fn difficulty(&mut self) -> f64 {
        while self.score.wave < LAST_WAVE && !self.score.is_lost() {
            self.score.wave += 1;
            self.play_wave();
        }
        let ease = (self.score.damage - ENDURANCE.0) / (ENDURANCE.1 - ENDURANCE.0);
        ((1.0 - ease.clamp(0.0, 1.0)) * 1000.0).round() / 1000.0
    }

    fn build(&mut self) -> Option<()> {
        let weapon = Weapon::ORDER[self.towers.len() % Weapon::ORDER.len()];
        let covers = self.cover.iter().map(|cover| cover[weapon as usize]);
        let most =
            covers.clone().max().filter(|&most| most > 0 && self.score.gold >= weapon.cost())?;
        let site = covers.into_iter().position(|cover| cover == most)?;
        let (place, bit) = (centre(site, self.width), 1 << self.towers.len());
        // Of a stretch, the nearest and the furthest points from a cell's centre are its ends.
        for (near, ends) in self.near.iter_mut().zip(self.road.windows(2)) {
            let [from, to] =
                [0, 1].map(|end| bit * u64::from(is_within(ends[end], place, weapon.reach())));
            *near = (near.0 | from | to, near.1 | from & to);
        }
        self.towers.push((weapon, place));
        (self.cover[site], self.ready) = ([0; 3], self.ready | bit);
        self.score.gold -= weapon.cost();
        self.work += self.cover.len() as u64 / 4;
        Some(())
    }

    fn play_wave(&mut self) {
        self.score.wave += 1;
        let (count, began, mut spawned) = (6 + 2 * self.score.wave, self.score.ticks, 0);
        while spawned < count || !self.ufos.is_empty() {
            if spawned < count && self.score.ticks - began == SPAWN_TICKS * spawned as u32 {
                self.spawn(spawned);
                spawned += 1;
            }
            self.score.ticks += 1;
            self.work += 2 + self.ufos.len() as u64 / 2;
            self.ready |= std::mem::take(&mut self.reloading[self.score.ticks as usize % 64]);
            let alerted = self.fly() & self.ready;
            if alerted != 0 {
                self.defend(alerted);
            }
            if self.score.is_lost() {
                return;
            }
        }
        self.score.gold += 30;
    }

    fn spawn(&mut self, number: i32) {
        let wave = self.score.wave;
        let UfoKind { health, speed, bounty } = match (wave, number % 5, number % 3) {
            (3.., 4, _) => HAULER,
            (2.., _, 2) => DART,
            _ => SCOUT,
        };
        let health = health * (100 + 40 * (wave - 1) + 4 * (wave - 1) * (wave - 1)) / 100;
        self.ufos.push(Ufo {
            progress: 0,
            health,
            full_health: health,
            speed,
            bounty,
            slow_until: 0,
            near: (0, 0),
        });
    }

    /// Returns the towers that may have a UFO in reach.
    fn fly(&mut self) -> u64 {
        let (end, score) = ((self.road.len() as i32 - 1) * CELL, &mut self.score);
        let (mut near, mut furthest) = (0, 0);
        for ufo in &mut self.ufos {
            ufo.progress += ufo.speed >> u32::from(score.ticks <= ufo.slow_until);
            ufo.near = self.near[ufo.progress as usize / CELL as usize];
            (near, furthest) = (near | ufo.near.0, furthest.max(ufo.progress));
        }
        if furthest >= end {
            for ufo in self.ufos.extract_if(.., |ufo| ufo.progress >= end) {
                score.landed += 1;
                score.damage += 1.0 - f64::from(ufo.health) / f64::from(ufo.full_health);
            }
        }
        near
    }

    /// Where a UFO is that has not landed.
    fn place(road: &[Point], ufo: &Ufo) -> Point {
        let (index, along) = (ufo.progress as usize / CELL as usize, ufo.progress % CELL);
        let (from, to) = (road[index], road[index + 1]);
        (from.0 + (to.0 - from.0).signum() * along, from.1 + (to.1 - from.1).signum() * along)
    }

    fn defend(&mut self, alerted: u64) {
        let (road, mut has_killed) = (&self.road[..], false);
        for tower in crate::level::bits::ones_of(alerted) {
            let (weapon, place) = self.towers[tower];
            let is_in_reach = |ufo: &Ufo| match (ufo.near.0 >> tower & 1, ufo.near.1 >> tower & 1) {
                (1, 0) => is_within(Self::place(road, ufo), place, weapon.reach()),
                (_, all) => all == 1,
            };
            let (mut target, mut furthest) = (0, 0);
            for (index, ufo) in self.ufos.iter().enumerate() {
                if (ufo.near.0 >> tower & 1 != 0) & (ufo.progress > furthest) & (ufo.health > 0)
                    && is_in_reach(ufo)
                {
                    (target, furthest) = (index, ufo.progress);
                }
            }
            if furthest == 0 {
                continue;
            }
            self.ready &= !(1 << tower);
            self.reloading[(self.score.ticks + weapon.reload()) as usize % 64] |= 1 << tower;
            let aim = Self::place(road, &self.ufos[target]);
            let hit = if weapon == Weapon::Gun {
                &mut self.ufos[target..=target]
            } else {
                &mut self.ufos[..]
            };
            for ufo in hit {
                let is_hit = match weapon {
                    Weapon::Gun => true,
                    Weapon::Cannon => is_within(Self::place(road, ufo), aim, BLAST),
                    Weapon::Frost => is_in_reach(ufo),
                };
                ufo.health -= weapon.damage() * i32::from(is_hit);
                if is_hit & (weapon == Weapon::Frost) {
                    ufo.slow_until = self.score.ticks + FROST_TICKS;
                }
                has_killed |= ufo.health <= 0;
            }
        }
        if has_killed {
            for ufo in self.ufos.extract_if(.., |ufo| ufo.health <= 0) {
                self.score.gold += ufo.bounty;
                self.score.damage += 1.0;
            }
        }
    }
}

fn centre(cell: usize, width: usize) -> Point {
    ((cell % width) as i32 * CELL, (cell / width) as i32 * CELL)
}

fn refill<T: Clone>(values: &mut Vec<T>, length: usize, value: T) {
    values.clear();
    values.resize(length, value);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;

    #[test]
    fn rounds_end_as_they_do_in_the_samples() {
        let (problem, mut round) = (Problem::builtin("tower-defense").unwrap(), Round::default());
        let rounds = include_str!("../../../tests/data/tower-defense-rounds.txt");
        for line in rounds.lines().filter(|line| !line.starts_with('#')) {
            let fields: Vec<&str> = line.split(' ').collect();
            let level = problem.level_from_rows(&fields[7].split('/').collect::<Vec<_>>()).unwrap();
            let path = problem.evaluate(&level).unwrap().metric("path").unwrap().cells.clone();
            let mut board = Board::new(level.size, problem.tiles().len());
            board.fill(|cell| level.tiles[cell]);
            round.start(
                &board,
                &path.iter().map(|(x, y)| y * 25 + x).collect::<Vec<_>>(),
                TileSet::of(0),
            );
            round.play(fields[0].parse().unwrap());
            let (Score { wave, ticks, landed, gold, .. }, towers) =
                (round.score, round.towers.len());
            let outcome = if round.score.is_lost() { "lost" } else { "won" };
            assert_eq!(
                format!("{outcome} {wave} {ticks} {landed} {gold} {towers}"),
                fields[1..7].join(" ")
            );
        }
    }
}
