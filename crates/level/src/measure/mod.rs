//! Computes metrics. After its first use a [`Meter`] allocates nothing.

mod defense;
pub mod distances;
mod evidence;
pub mod flood;
mod frontier;
pub mod jumps;
mod places;
pub mod regions;
mod sokoban;
pub mod territory;

use super::bits::{self, BitLayout};
use super::board::Board;
use super::host::Host;
use super::metric::{
    DefenseRules, Gap, JumpRules, MetricKind, Mirror, Reading, SokobanRules, image_of,
};
use super::tiles::TileSet;
use flood::{Flood, Reach};
use jumps::Jumper;
use regions::Regions;
use territory::Territory;

/// Scratch space for measuring boards of one size.
pub struct Meter {
    layout: BitLayout,
    host: Option<Host>,
    flood: Flood,
    pub regions: Regions,
    solver: sokoban::Solver,
    jumper: Jumper,
    territory: Territory,
    tracer: evidence::Tracer,
    round: defense::Round,
    road: Vec<usize>,
    /// The cells that a flood may still enter.
    open: Vec<u64>,
    other: Vec<u64>,
    /// The cells that the last metric counted, if it counts cells.
    counted: Vec<u64>,
    /// Roughly the cells visited so far. Budgets count this, so that they do not depend on time.
    pub work: u64,
    /// If not, a round that is won has the difficulty 0, which saves playing on until it is lost.
    pub needs_difficulty: bool,
}

impl Meter {
    pub fn new(layout: BitLayout, host: Option<Host>) -> Self {
        Self {
            layout,
            host,
            flood: Flood::new(layout),
            regions: Regions::new(layout),
            solver: sokoban::Solver::default(),
            jumper: Jumper::default(),
            territory: Territory::default(),
            tracer: evidence::Tracer::default(),
            round: defense::Round::default(),
            road: Vec::new(),
            open: layout.empty(),
            other: layout.empty(),
            counted: layout.empty(),
            work: 0,
            needs_difficulty: true,
        }
    }

    /// A metric may first get a value long after its first measurement, and must not allocate then either.
    pub fn reserve(&mut self, metric: &MetricKind) {
        let cells = self.layout.size.cells();
        match metric {
            MetricKind::Defense(_) => {
                self.round.reserve(self.layout.size);
                self.road.reserve(cells);
                self.tracer.reserve(cells);
            }
            MetricKind::Jumps(_) | MetricKind::JumpReachability(_) => {
                self.jumper = Jumper::new(cells)
            }
            MetricKind::Territory { .. } => self.territory = Territory::new(cells),
            _ => {}
        }
    }

    pub fn measure(&mut self, metric: &MetricKind, board: &Board) -> Reading {
        let size = board.size();
        self.work += self.layout.words as u64;
        let value = match *metric {
            MetricKind::Count(tiles) => board.count(tiles),
            MetricKind::Share(tiles) => return Ok(fraction(board.count(tiles), size.cells(), 0.0)),
            MetricKind::Regions(tiles) => self.regions(board, tiles).count,
            MetricKind::RegionSize { tiles, of_largest } => {
                self.regions(board, tiles).extreme(of_largest).map_or(0, |region| region.size)
            }
            MetricKind::LongestPath(tiles) => {
                self.longest_path(board, tiles).map_or(0, |it| it.1.steps)
            }
            MetricKind::Path { ref through, over, count_cells } => {
                require(board, through.iter().map(|&tiles| (tiles, 1, 1)))?;
                let mut steps = usize::from(count_cells);
                for leg in through.windows(2) {
                    steps += self.walk(board, leg[0], leg[1], over)?;
                }
                steps
            }
            MetricKind::Nearest { from, to, over } => {
                require(board, [(from, 1, 1), (to, 1, usize::MAX)])?;
                self.walk(board, from, to, over)?
            }
            MetricKind::Reachability { from, to, over } => {
                require(board, [(from, 1, usize::MAX)])?;
                let (cut_off, all) = (self.cut_off(board, from, to, over), board.count(to));
                return Ok(fraction(all - cut_off, all, 1.0));
            }
            MetricKind::Adjacency { tiles, next_to, side: None } => {
                self.by_sides(board, tiles, next_to, |[a, b, c, d]| a | b | c | d)
            }
            MetricKind::Adjacency { tiles, next_to, side: Some(side) } => {
                self.by_sides(board, tiles, next_to, |sides| sides[side])
            }
            MetricKind::Position { tiles, is_vertical } => {
                return self.position(board, tiles, is_vertical);
            }
            MetricKind::Distance { from, to } => self.distance(board, from, to)?.0,
            MetricKind::DeadEnds(tiles) => self
                .by_sides(board, tiles, tiles, |[a, b, c, d]| (a ^ b ^ c ^ d) & !(a & b | c & d)),
            MetricKind::Openness(tiles, margin) => {
                let open = self.by_sides(board, tiles, tiles, |[a, b, c, d]| a & b & c & d);
                let inner =
                    size.width.saturating_sub(2 * margin) * size.height.saturating_sub(2 * margin);
                return Ok(fraction(open.min(inner), inner, 0.0));
            }
            MetricKind::Symmetry { mirror, tiles, ref swaps } => {
                let unlike = self.unlike_mirror(board, mirror, tiles, swaps);
                return Ok(fraction(size.cells() - unlike, size.cells(), 1.0));
            }
            MetricKind::Imbalance { ref from, to, over } => {
                self.imbalance(board, from, to, over)?.0
            }
            MetricKind::Territory { ref from, to, over } => {
                require(board, from.iter().map(|&tiles| (tiles, 1, 1)))?;
                self.work += 2 * size.cells() as u64;
                self.territory.share_out(board, from, to, over)
            }
            MetricKind::JumpReachability(rules) => {
                require(board, [(rules.ends[0], 1, 1)])?;
                let (missed, all) = (self.out_of_reach(board, rules), board.count(rules.ends[1]));
                return Ok(fraction(all - missed, all, 1.0));
            }
            MetricKind::Jumps(rules) => {
                require(board, rules.ends.map(|tiles| (tiles, 1, 1)))?;
                let jumps = board
                    .nth(rules.ends[0], 0)
                    .and_then(|start| self.jumper.search(board, rules, start));
                self.work += self.jumper.work;
                jumps.ok_or(Gap::Unreachable)?
            }
            MetricKind::Sokoban(rules) => self.sokoban(board, rules)?,
            MetricKind::Defense(rules) => return self.defense(board, rules),
            MetricKind::Host { ref name, .. } => {
                self.work += size.cells() as u64;
                return self
                    .host
                    .as_ref()
                    .and_then(|host| host.ask(name, board.level()))
                    .ok_or(Gap::Unanswered);
            }
        };
        Ok(value as f64)
    }

    /// The cells of `tiles` that lie outside their largest region.
    fn stranded(&mut self, board: &Board, tiles: TileSet) -> &[u64] {
        if let Regions { count: 2.., largest: Some(largest), .. } = *self.regions(board, tiles) {
            self.work += largest.size as u64;
        }
        &self.regions.stranded
    }

    /// Work is charged for a remembered answer too, so that results do not depend on what is remembered.
    fn regions(&mut self, board: &Board, tiles: TileSet) -> &mut Regions {
        self.work += board.count(tiles) as u64;
        self.regions.of(board, tiles)
    }

    fn longest_path(&mut self, board: &Board, tiles: TileSet) -> Option<(usize, Reach)> {
        self.work += board.count(tiles) as u64;
        self.regions(board, tiles).longest_path()
    }

    /// The steps from the one `from` cell to the nearest `to` cell, which need not be walkable.
    fn walk(
        &mut self,
        board: &Board,
        from: TileSet,
        to: TileSet,
        over: TileSet,
    ) -> Result<usize, Gap> {
        let start = self.layout.bit(board.nth(from, 0).ok_or(Gap::Unreachable)?);
        board.select(over.with(to), &mut self.open);
        board.select(to, &mut self.other);
        let reach = self.flood.spread(start, &mut self.open, &self.other);
        self.work += self.flood.taken as u64;
        reach.stopped.then_some(reach.steps).ok_or(Gap::Unreachable)
    }

    /// How much further the furthest start is than the nearest, and which that is.
    fn imbalance(
        &mut self,
        board: &Board,
        from: &[TileSet],
        to: TileSet,
        over: TileSet,
    ) -> Result<(usize, TileSet), Gap> {
        require(board, from.iter().map(|&tiles| (tiles, 1, 1)).chain([(to, 1, usize::MAX)]))?;
        let (mut least, mut most) = (usize::MAX, (0, TileSet::default()));
        for &start in from {
            let steps = self.walk(board, start, to, over)?;
            (least, most) = (least.min(steps), if steps >= most.0 { (steps, start) } else { most });
        }
        Ok((most.0 - least, most.1))
    }

    /// Counts the `to` cells that no `from` cell can walk to.
    fn cut_off(&mut self, board: &Board, from: TileSet, to: TileSet, over: TileSet) -> usize {
        board.select(over.with(from), &mut self.open);
        board.select(from, &mut self.other);
        let mut last = 0;
        while let Some(start) = bits::first_from(&self.other, last) {
            bits::remove(&mut self.other, start);
            if bits::has(&self.open, start) {
                self.flood.spread(start, &mut self.open, &[]);
                self.work += self.flood.taken as u64;
            }
            last = start;
        }
        let reached = &mut self.other;
        board.select(over.with(from), reached);
        reached.iter_mut().zip(&self.open).for_each(|(reached, open)| *reached &= !open);
        board.select(to, &mut self.counted);
        for (index, word) in self.counted.iter_mut().enumerate() {
            *word &= !(reached[index] | self.layout.beside(reached, index));
        }
        bits::count(&self.counted)
    }

    /// Counts the `to` cells that no jump or walk touches on its way to a landing.
    fn out_of_reach(&mut self, board: &Board, rules: JumpRules) -> usize {
        self.jumper.explore(board, rules);
        self.work += self.jumper.work;
        board.select(rules.ends[1], &mut self.other);
        self.counted.fill(0);
        for bit in bits::ones(&self.other) {
            if self.jumper.jumps_to(self.layout.cell(bit)).is_none() {
                bits::insert(&mut self.counted, bit);
            }
        }
        bits::count(&self.counted)
    }

    /// Counts the cells of `tiles` whose four sides, each in `around` or not, pass a test.
    fn by_sides(
        &mut self,
        board: &Board,
        tiles: TileSet,
        around: TileSet,
        test: impl Fn([u64; 4]) -> u64,
    ) -> usize {
        board.select(tiles, &mut self.counted);
        board.select(around, &mut self.other);
        for (index, word) in self.counted.iter_mut().enumerate() {
            *word &= test(self.layout.sides(&self.other, index));
        }
        self.work += 4 * self.layout.words as u64;
        bits::count(&self.counted)
    }

    fn unlike_mirror(
        &mut self,
        board: &Board,
        mirror: Mirror,
        tiles: Option<TileSet>,
        swaps: &[[u8; 2]],
    ) -> usize {
        let class = |tile| tiles.map_or(tile, |it| it.contains(tile).into());
        self.counted.fill(0);
        for cell in 0..board.size().cells() {
            let image = image_of(board.tile(mirror.of(cell, board.size())), swaps);
            if class(board.tile(cell)) != class(image) {
                bits::insert(&mut self.counted, self.layout.bit(cell));
            }
        }
        self.work += board.size().cells() as u64;
        bits::count(&self.counted)
    }

    fn defense(&mut self, board: &Board, rules: DefenseRules) -> Reading {
        require(board, [(rules.from, 1, 1), (rules.to, 1, 1)])?;
        let is_base = |cell| rules.to.contains(board.tile(cell));
        self.road.clear();
        self.tracer.trace(
            board,
            board.nth(rules.from, 0).ok_or(Gap::Unreachable)?,
            rules.over,
            is_base,
            &mut self.road,
        );
        if self.road.len() < 2 {
            return Err(Gap::Unreachable);
        }
        self.round.start(board, &self.road, rules.sites);
        self.round.play(usize::MAX);
        let reading = match self.round.score {
            score if rules.counts_landings => Ok(score.landed.into()),
            score if score.is_lost() => Err(Gap::Unwinnable),
            _ if self.needs_difficulty => Ok(self.round.difficulty()),
            _ => Ok(0.0),
        };
        self.work += self.round.work + board.size().cells() as u64;
        reading
    }

    fn sokoban(&mut self, board: &Board, rules: SokobanRules) -> Result<usize, Gap> {
        let crates = board.count(rules.crates).clamp(1, rules.max_crates);
        let counts = [(rules.crates, 1, rules.max_crates), (rules.targets, crates, crates)];
        require(board, [(rules.player, 1, 1)].into_iter().chain(counts))?;
        let moves = self.solver.solve(board, rules);
        self.work += self.solver.work;
        moves
    }
}

fn fraction(part: usize, whole: usize, of_nothing: f64) -> f64 {
    if whole == 0 { of_nothing } else { part as f64 / whole as f64 }
}

/// Checks that each set of tiles appears from `least` to `most` times.
fn require(
    board: &Board,
    counts: impl IntoIterator<Item = (TileSet, usize, usize)>,
) -> Result<(), Gap> {
    let (mut first, mut edits) = (None, 0);
    for (tiles, least, most) in counts {
        let found = board.count(tiles);
        let wrong = found.abs_diff(found.clamp(least, most));
        if wrong > 0 {
            first.get_or_insert((tiles, found as u32, least as u32, most as u32));
            edits += wrong as u32;
        }
    }
    first.map_or(Ok(()), |(tiles, found, least, most)| {
        Err(Gap::WrongCount { tiles, found, least, most, edits })
    })
}
