//! Finds the Sokoban solution with the fewest moves.
//!
//! This is A* over pushes. A push costs the walk to it plus one, and the estimate is each crate's
//! pushes to its nearest target, which never overestimates. Squares are the level's cells with a
//! wall all round, so that steps need no bounds checks.

use std::{cmp::Reverse, collections::BinaryHeap};

use hashbrown::HashTable;

use super::Scratch;
use crate::{board::Board, grid::Size, reading::Gap, tiles::TileSet};

const FAR: u32 = u32::MAX;
/// The squares that may be visited for each position of the budget. It bounds time and memory on
/// large levels, where one position is costly.
const WORK_PER_POSITION: u64 = 100;
/// The work of storing a position, beside one for each of its bytes.
const STORING_WORK: u64 = 20;
/// Memory for more words of positions than this is given back after a solve.
const KEPT_WORDS: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SokobanRules {
    pub over: TileSet,
    pub player: TileSet,
    pub crates: TileSet,
    pub targets: TileSet,
    pub max_crates: usize,
    /// The most positions that the solver may store.
    pub budget: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Square {
    Wall,
    Floor,
    Crate,
}

#[derive(Clone, Copy)]
struct Node {
    moves: u32,
    parent: u32,
    /// The square that the last push was made from.
    pushed_from: u32,
}

/// Every position met so far. A position is the player's square, then the crates' in order.
#[derive(Default)]
struct Positions {
    length: usize,
    words: Vec<u32>,
    nodes: Vec<Node>,
    index: HashTable<u32>,
    /// By least possible total, then by most moves made.
    waiting: BinaryHeap<(Reverse<u32>, u32, u32)>,
}

impl Positions {
    fn reset(&mut self, length: usize) {
        self.length = length;
        self.words.clear();
        self.nodes.clear();
        self.index.clear();
        self.waiting.clear();
    }

    fn get(&self, id: u32) -> &[u32] {
        &self.words[id as usize * self.length..][..self.length]
    }

    /// Queues a position, unless it has been reached in as few moves.
    fn offer(&mut self, position: &[u32], node: Node, estimate: u32) {
        let stored = |id: &u32| &self.words[*id as usize * self.length..][..self.length];
        let fresh = self.nodes.len() as u32;
        let entry =
            self.index.entry(hash(position), |id| stored(id) == position, |id| hash(stored(id)));
        let id = *entry.or_insert(fresh).get();
        if id == fresh {
            self.words.extend_from_slice(position);
            self.nodes.push(node);
        } else if node.moves < self.nodes[id as usize].moves {
            self.nodes[id as usize] = node;
        } else {
            return;
        }
        self.waiting.push((Reverse(node.moves.saturating_add(estimate)), node.moves, id));
    }
}

fn hash(position: &[u32]) -> u64 {
    let mix = |hash: u64, &word: &u32| {
        (hash ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26)
    };
    position.iter().fold(0, mix)
}

#[derive(Default)]
pub struct Solver {
    stride: usize,
    squares: Vec<Square>,
    /// The pushes from each square to the nearest target; `FAR` where a crate is lost for good.
    pushes: Vec<u32>,
    /// The steps from the player to each square.
    steps: Vec<u32>,
    queue: Vec<usize>,
    positions: Positions,
    current: Vec<u32>,
    next: Vec<u32>,
    /// The first position of the last solve, and its pushes as (from, crate), last one first.
    start: Vec<u32>,
    plan: Vec<(usize, usize)>,
    /// The work of the last solve.
    pub work: u64,
}

impl Scratch for Solver {
    fn new(_: Size) -> Self {
        Self::default()
    }
}

impl Solver {
    /// The fewest moves. The board has one player, and as many targets as crates.
    pub fn solve(&mut self, board: &Board, rules: SokobanRules) -> Result<usize, Gap> {
        self.load(board, rules);
        let moves = self.search(rules.budget);
        if self.positions.words.len() > KEPT_WORDS {
            self.positions = Positions::default();
        }
        moves
    }

    /// Appends the cells that the player visits in the last solution found, the first included.
    pub fn solution(&mut self, cells: &mut Vec<usize>) {
        self.current.clone_from(&self.start);
        self.set_crates(Square::Crate);
        let (mut player, stride, sides) = (self.start[0] as usize, self.stride, self.sides());
        let cell = |square: usize| (square / stride - 1) * (stride - 2) + square % stride - 1;
        cells.push(cell(player));
        while let Some((from, pushed)) = self.plan.pop() {
            self.walk_from(from);
            let nearer = |&square: &usize| {
                let near = sides.map(|side| square.wrapping_add_signed(side));
                near.into_iter().find(|&near| self.steps[near] < self.steps[square])
            };
            cells.extend(std::iter::successors(Some(player), nearer).skip(1).map(cell));
            cells.push(cell(pushed));
            self.squares.swap(pushed, 2 * pushed - from);
            player = pushed;
        }
    }

    fn sides(&self) -> [isize; 4] {
        [1, self.stride as isize, -1, -(self.stride as isize)]
    }

    fn load(&mut self, board: &Board, rules: SokobanRules) {
        let size = board.size();
        self.stride = size.width + 2;
        let squares = self.stride * (size.height + 2);
        refill(&mut self.squares, squares, Square::Wall);
        refill(&mut self.pushes, squares, FAR);
        refill(&mut self.steps, squares, FAR);
        refill(&mut self.start, 1, 0);
        self.queue.clear();
        let floor = rules.over.with(rules.player).with(rules.crates).with(rules.targets);
        for (y, row) in board.level().tiles().chunks(size.width).enumerate() {
            for (square, &tile) in ((y + 1) * self.stride + 1..).zip(row) {
                if floor.contains(tile) {
                    self.squares[square] = Square::Floor;
                }
                if rules.player.contains(tile) {
                    self.start[0] = square as u32;
                }
                if rules.crates.contains(tile) {
                    self.start.push(square as u32);
                }
                if rules.targets.contains(tile) {
                    self.pushes[square] = 0;
                    self.queue.push(square);
                }
            }
        }
        self.pull_from_targets();
        self.work = 2 * squares as u64;
    }

    fn pull_from_targets(&mut self) {
        let mut next = 0;
        while let Some(&square) = self.queue.get(next) {
            for side in self.sides() {
                let near = square.wrapping_add_signed(side);
                let has_room = self.squares[near] == Square::Floor
                    && self.squares[near.wrapping_add_signed(side)] == Square::Floor;
                if has_room && self.pushes[near] == FAR {
                    self.pushes[near] = self.pushes[square] + 1;
                    self.queue.push(near);
                }
            }
            next += 1;
        }
    }

    fn search(&mut self, budget: usize) -> Result<usize, Gap> {
        let mut pushes = self.start[1..].iter().map(|&square| self.pushes[square as usize]);
        let estimate =
            pushes.try_fold(0_u32, |sum, it| (it != FAR).then(|| sum.saturating_add(it)));
        self.positions.reset(self.start.len());
        let root = Node { moves: 0, parent: 0, pushed_from: 0 };
        self.positions.offer(&self.start, root, estimate.ok_or(Gap::Unsolvable("unsolvable"))?);
        let most_work = self.work + budget as u64 * WORK_PER_POSITION;
        while let Some((Reverse(total), moves, id)) = self.positions.waiting.pop() {
            if moves > self.positions.nodes[id as usize].moves {
                continue;
            }
            if total == moves {
                self.record_plan(id);
                return Ok(moves as usize);
            }
            if self.positions.nodes.len() > budget || !self.expand(id, total - moves, most_work) {
                return Err(Gap::OverBudget);
            }
        }
        Err(Gap::Unsolvable("unsolvable"))
    }

    /// Offers every push from one position. Returns whether the work sufficed.
    fn expand(&mut self, id: u32, estimate: u32, most_work: u64) -> bool {
        self.current.clear();
        self.current.extend_from_slice(self.positions.get(id));
        self.set_crates(Square::Crate);
        self.walk_from(self.current[0] as usize);
        let moves = self.positions.nodes[id as usize].moves;
        for index in 1..self.current.len() {
            let pushed = self.current[index] as usize;
            for side in self.sides() {
                let from = pushed.wrapping_add_signed(-side);
                let to = pushed.wrapping_add_signed(side);
                let is_free = self.squares[to] == Square::Floor && self.pushes[to] != FAR;
                if self.steps[from] == FAR || !is_free || self.would_freeze(pushed, to) {
                    continue;
                }
                self.work += STORING_WORK + size_of_val(&self.current[..]) as u64;
                if self.work > most_work {
                    return false;
                }
                self.next.clone_from(&self.current);
                (self.next[0], self.next[index]) = (pushed as u32, to as u32);
                self.next[1..].sort_unstable();
                let moves = moves + self.steps[from] + 1;
                let node = Node { moves, parent: id, pushed_from: from as u32 };
                let estimate = (estimate - self.pushes[pushed]).saturating_add(self.pushes[to]);
                self.positions.offer(&self.next, node, estimate);
            }
        }
        self.set_crates(Square::Floor);
        self.work <= most_work
    }

    fn set_crates(&mut self, to: Square) {
        self.current[1..].iter().for_each(|&square| self.squares[square as usize] = to);
    }

    /// Whether a push would fill a 2x2 block that holds a crate off its target.
    fn would_freeze(&self, pushed: usize, to: usize) -> bool {
        let after = |square: usize| match square {
            _ if square == to => Square::Crate,
            _ if square == pushed => Square::Floor,
            _ => self.squares[square],
        };
        [0, 1, self.stride, self.stride + 1].into_iter().any(|offset| {
            let block = [0, 1, self.stride, self.stride + 1].map(|corner| to - offset + corner);
            block.iter().all(|&square| after(square) != Square::Floor)
                && block.iter().any(|&it| after(it) == Square::Crate && self.pushes[it] != 0)
        })
    }

    fn walk_from(&mut self, player: usize) {
        // Only the last walk's squares need clearing, which matters on a large level.
        self.queue.drain(..).for_each(|square| self.steps[square] = FAR);
        self.steps[player] = 0;
        self.queue.push(player);
        let mut next = 0;
        while let Some(&square) = self.queue.get(next) {
            for side in self.sides() {
                let near = square.wrapping_add_signed(side);
                if self.squares[near] == Square::Floor && self.steps[near] == FAR {
                    self.steps[near] = self.steps[square] + 1;
                    self.queue.push(near);
                }
            }
            next += 1;
        }
        self.work += (self.queue.len() + self.current.len()) as u64;
    }

    fn record_plan(&mut self, mut id: u32) {
        self.plan.clear();
        while id != 0 {
            let node = self.positions.nodes[id as usize];
            self.plan.push((node.pushed_from as usize, self.positions.get(id)[0] as usize));
            id = node.parent;
        }
    }
}

fn refill<T: Clone>(items: &mut Vec<T>, length: usize, value: T) {
    items.clear();
    items.resize(length, value);
}
