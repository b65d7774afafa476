//! What a window cannot show: how a level's walkable cells hang together, and where its route runs.
//!
//! Squares are the level's cells with a wall all round, so that steps need no bounds checks.

use super::senses::squash;
use crate::level::bits::{self, BitLayout};
use crate::level::board::Board;
use crate::level::measure::flood::Flood;
use crate::level::metric::MetricKind;
use crate::level::problem::Problem;
use crate::level::tiles::TileSet;
use crate::nn::inputs::RowWriter;

const FAR: u16 = u16::MAX;
const MOST_STOPS: usize = 4;
const PER_SQUARE: usize = 6;
const PER_STOP: usize = 2;
const PER_LEG: usize = 6;

/// A walkable square outside the largest region.
pub const STRANDED: u8 = 1;
/// One on a shortest way between two stops of the route.
pub const ON_ROUTE: u8 = 2;
const OPEN: u8 = 4;

/// The path that the goals measure.
struct Route {
    metric: usize,
    /// The tiles that it passes through in order. Empty for a longest path, whose stops are its ends.
    stops: Vec<TileSet>,
    /// For each stop, the steps from it to every square; all [`FAR`] if it is not there exactly once.
    distances: Vec<Vec<u16>>,
    /// For each leg: its length, and how many squares of its shortest ways lie at each distance.
    legs: Vec<(u16, Vec<u8>)>,
}

pub struct Survey {
    walkable: TileSet,
    stride: usize,
    marks: Vec<u8>,
    /// For a walkable square, the first square of its region. 0 elsewhere.
    regions: Vec<u32>,
    steps: Vec<u16>,
    queue: Vec<u32>,
    /// The walkable cells as bits, and room for flooding them.
    layout: BitLayout,
    open: Vec<u64>,
    left: Vec<u64>,
    goal: Vec<u64>,
    bit_flood: Flood,
    /// Done since someone last took it, roughly in cells visited.
    pub work: u64,
    route: Option<Route>,
}

impl Survey {
    pub fn new(problem: &Problem) -> Self {
        let (rules, stride) = (&problem.rules, problem.size.width + 2);
        let squares = stride * (problem.size.height + 2);
        let route = |metric: usize| {
            let stops = match &rules.metrics[metric].kind {
                MetricKind::Path { through, .. } => {
                    through[..through.len().min(MOST_STOPS)].to_vec()
                }
                MetricKind::LongestPath(_) => Vec::new(),
                _ => return None,
            };
            let count = stops.len().max(2);
            let (distances, legs) =
                (vec![vec![FAR; squares]; count], vec![(FAR, vec![0; squares]); count - 1]);
            Some(Route { metric, stops, distances, legs })
        };
        let layout = BitLayout::new(problem.size);
        let controlled = rules.controls.iter().map(|control| control.metric);
        let route = controlled.chain(bits::ones_of(rules.judged)).find_map(route);
        let of_route = route.as_ref().and_then(|route| rules.metrics[route.metric].kind.walkable());
        Self {
            walkable: rules.walkable.or(of_route).unwrap_or_default(),
            stride,
            marks: vec![0; squares],
            regions: vec![0; squares],
            steps: vec![FAR; squares],
            queue: vec![0; squares],
            layout,
            open: layout.empty(),
            left: layout.empty(),
            goal: layout.empty(),
            bit_flood: Flood::new(layout),
            work: 0,
            route,
        }
    }

    pub fn route_metric(&self) -> Option<usize> {
        self.route.as_ref().map(|route| route.metric)
    }

    pub fn numbers(&self) -> usize {
        let of_route =
            |route: &Route| PER_STOP * route.distances.len() + PER_LEG * route.legs.len();
        PER_SQUARE + self.route.as_ref().map_or(0, of_route)
    }

    /// Whether turning an `old` tile into a `new` one can change it.
    pub fn tells_apart(&self, old: u8, new: u8) -> bool {
        let stops = self.route.iter().flat_map(|route| &route.stops);
        stops.chain([&self.walkable]).any(|tiles| tiles.contains(old) != tiles.contains(new))
    }

    fn square(&self, (x, y): (usize, usize)) -> usize {
        (y + 1) * self.stride + x + 1
    }

    fn around(&self, square: usize) -> [usize; 4] {
        [square + 1, square + self.stride, square - 1, square - self.stride]
    }

    /// [`STRANDED`] and [`ON_ROUTE`], among others.
    pub fn marks(&self, position: (usize, usize)) -> u8 {
        self.marks[self.square(position)]
    }

    pub fn update(&mut self, board: &Board) {
        let (width, walkable) = (board.size().width, self.walkable);
        for (marks, tiles) in self
            .marks
            .chunks_exact_mut(self.stride)
            .skip(1)
            .zip(board.level().tiles.chunks_exact(width))
        {
            marks[1..]
                .iter_mut()
                .zip(tiles)
                .for_each(|(mark, &tile)| *mark = OPEN * u8::from(walkable.contains(tile)));
        }
        board.select(walkable, &mut self.open);
        let (largest, furthest) = self.find_regions();
        for (mark, &region) in self.marks.iter_mut().zip(&self.regions) {
            *mark |= STRANDED * u8::from(region != 0 && region != largest);
        }
        let mut route = self.route.take();
        let floods = route.as_mut().map_or(0, |route| self.trace(route, board, furthest));
        self.route = route;
        self.work += ((2 + floods) * board.size().cells() / 2) as u64;
    }

    /// Labels the regions. Returns the largest, and the square in it that is furthest from its first.
    fn find_regions(&mut self) -> (u32, Option<usize>) {
        self.regions.fill(0);
        self.steps.fill(FAR);
        let (mut steps, mut most, mut largest) = (std::mem::take(&mut self.steps), 0, (0, None));
        for first in 0..self.marks.len() {
            if self.marks[first] & OPEN != 0 && self.regions[first] == 0 {
                let (size, furthest) = self.spread(first, &mut steps);
                self.queue[..size]
                    .iter()
                    .for_each(|&square| self.regions[square as usize] = first as u32);
                if size > most {
                    (most, largest) = (size, (first as u32, Some(furthest)));
                }
            }
        }
        self.steps = steps;
        largest
    }

    /// Writes the steps from `start` to each square that it reaches, and leaves those in the queue.
    /// Returns how many they are, and the first of the furthest.
    fn spread(&mut self, start: usize, distances: &mut [u16]) -> (usize, usize) {
        let (mut next, mut length, stride) = (0, 1, self.stride);
        let (queue, marks) = (&mut self.queue[..], &self.marks[..distances.len()]);
        (distances[start], queue[0]) = (0, start as u32);
        while next < length {
            let square = queue[next] as usize;
            let steps = distances[square] + 1;
            // With no branch, which a random level would mispredict half of the time.
            for near in [square + 1, square + stride, square - 1, square - stride] {
                let is_new = (marks[near] & OPEN != 0) & (distances[near] == FAR);
                distances[near] = std::hint::select_unpredictable(is_new, steps, distances[near]);
                queue[length] = near as u32;
                length += usize::from(is_new);
            }
            next += 1;
        }
        let last = distances[queue[length - 1] as usize];
        let furthest =
            queue[..length].iter().rev().take_while(|&&it| distances[it as usize] == last).min();
        (length, furthest.map_or(start, |&square| square as usize))
    }

    /// Writes the steps from `start` to every walkable square, and returns the first of the furthest.
    fn flood(&mut self, start: Option<usize>, distances: &mut [u16]) -> Option<usize> {
        distances.fill(FAR);
        start.map(|start| self.spread(start, distances).1)
    }

    /// Whether a walkable cell's region would fall apart without it.
    fn is_cut(&mut self, (x, y): (usize, usize)) -> bool {
        let (square, stride) = (self.square((x, y)), self.stride as isize);
        let is_open = |offset: isize| self.marks[square.wrapping_add_signed(offset)] & OPEN != 0;
        let (sides, bit) = ([1, stride, -1, -stride], y * self.layout.stride + x);
        // Sides that meet at an open corner are joined already.
        let starts_arc = |at: &usize| {
            let (side, before) = (sides[*at], sides[(at + 3) % 4]);
            is_open(side) && !(is_open(before) && is_open(side + before))
        };
        let steps = [1, self.layout.stride as isize, -1, -(self.layout.stride as isize)];
        let mut arcs = (0..4).filter(starts_arc).map(|at| bit.wrapping_add_signed(steps[at]));
        let Some(first) = arcs.next().filter(|_| is_open(0)) else { return false };
        arcs.any(|other| {
            self.left.copy_from_slice(&self.open);
            bits::remove(&mut self.left, bit);
            bits::insert(&mut self.goal, other);
            let is_joined = self.bit_flood.spread(first, &mut self.left, &self.goal).stopped;
            bits::remove(&mut self.goal, other);
            self.work += self.bit_flood.taken as u64;
            !is_joined
        })
    }

    /// The steps to a square, were it walkable.
    fn steps_to(&self, square: usize, distances: &[u16]) -> u16 {
        let beside = self.around(square).map(|near| distances[near].saturating_add(1));
        beside.into_iter().fold(distances[square], u16::min)
    }

    /// Returns how many floods it took.
    fn trace(&mut self, route: &mut Route, board: &Board, furthest: Option<usize>) -> usize {
        let mut places = [None; MOST_STOPS];
        if route.stops.is_empty() {
            // The same two sweeps as the metric's.
            places[0] = furthest;
            places[1] = self.flood(places[0], &mut route.distances[0]);
            self.flood(places[1], &mut route.distances[1]);
        }
        for ((&tiles, distances), place) in
            route.stops.iter().zip(&mut route.distances).zip(&mut places)
        {
            *place = board.only(tiles).map(|cell| self.square(board.size().position(cell)));
            self.flood(*place, distances);
        }
        for ((ends, (length, widths)), end) in
            route.distances.windows(2).zip(&mut route.legs).zip(&places[1..])
        {
            *length = end.map_or(FAR, |end| self.steps_to(end, &ends[0]));
            if *length == FAR {
                continue;
            }
            widths[..=usize::from(*length)].fill(0);
            for ((mark, &from), &to) in self.marks.iter_mut().zip(&ends[0]).zip(&ends[1]) {
                if from.saturating_add(to) == *length {
                    *mark |= ON_ROUTE;
                    widths[usize::from(from)] = widths[usize::from(from)].saturating_add(1);
                }
            }
        }
        route.stops.len().max(2)
    }

    /// Writes [`Survey::numbers`] of one cell. Distances are given as shares of `scale`.
    pub fn observe(&mut self, position: (usize, usize), scale: f32, observation: &mut RowWriter) {
        let (square, is_cut) = (self.square(position), self.is_cut(position));
        let (marks, beside) =
            (self.marks[square], self.around(square).map(|near| self.regions[near]));
        let is_new = |at: &usize| beside[*at] != 0 && !beside[..*at].contains(&beside[*at]);
        let (touched, sides) =
            ((0..4).filter(is_new).count(), beside.iter().filter(|&&it| it != 0).count());
        let mut flag = |is_so: bool| observation.number(f32::from(is_so));
        [is_cut, touched == 0, touched > 1, sides == 1, sides > touched, marks & OPEN != 0]
            .into_iter()
            .for_each(&mut flag);
        let Some(route) = &self.route else { return };
        let mut steps = [FAR; MOST_STOPS];
        for (steps, distances) in steps.iter_mut().zip(&route.distances) {
            *steps = self.steps_to(square, distances);
            observation.number(f32::from(*steps == FAR));
            observation.number(if *steps == FAR {
                0.0
            } else {
                (f32::from(*steps) / scale).min(2.0)
            });
        }
        for (&(length, ref widths), ends) in route.legs.iter().zip(steps.windows(2)) {
            let mut numbers = [0.0; PER_LEG];
            if ![length, ends[0], ends[1]].contains(&FAR) {
                // How much longer the leg would be by way of this cell.
                let detour = ends[0] as isize + ends[1] as isize - length as isize;
                let is_needed =
                    detour == 0 && marks & OPEN != 0 && widths[usize::from(ends[0])] == 1;
                let beyond = ends[0].max(ends[1]) as isize - length as isize;
                let flags = [detour < 0, detour == 0, is_needed, beyond > 0].map(f32::from);
                numbers = [flags[0], flags[1], flags[2], flags[3], squash(detour), squash(beyond)];
            }
            numbers.into_iter().for_each(|number| observation.number(number));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::draft::Draft;
    use crate::random::Random;

    #[test]
    fn cuts_and_the_route_agree_with_the_metrics() {
        let problem = Problem::builtin("binary").unwrap().resized(7, 5).unwrap();
        let (mut survey, mut draft, mut random) =
            (Survey::new(&problem), Draft::new(&problem), Random::new(1));
        for _ in 0..300 {
            draft.scatter(&mut random);
            draft.measure();
            survey.update(draft.board());
            let [regions, path] = [0, 1].map(|metric| draft.readings()[metric].unwrap());
            assert!(regions != 1.0 || f64::from(survey.route.as_ref().unwrap().legs[0].0) == path);
            for cell in (0..35).filter(|&cell| draft.board().tile(cell) == 0).collect::<Vec<_>>() {
                draft.set(cell, 1);
                draft.measure();
                let is_cut = survey.is_cut(problem.size.position(cell));
                assert_eq!(is_cut, draft.readings()[0].unwrap() > regions);
                draft.set(cell, 0);
            }
        }
    }
}
