//! What can be measured on a level, and what a measurement can say.

use super::grid::Size;
use super::tiles::TileSet;

/// The most metrics in a problem, and so the most goals: a set of them is one word.
pub const MAX_METRICS: usize = 64;
/// The most waypoints of a path, or starts to be compared.
pub const MAX_STOPS: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub struct Metric {
    pub name: String,
    pub kind: MetricKind,
}

/// `docs/problems.md` defines each of these.
#[derive(Clone, Debug, PartialEq)]
pub enum MetricKind {
    Count(TileSet),
    Share(TileSet),
    Regions(TileSet),
    /// The cells in the largest region, or in the smallest.
    RegionSize {
        tiles: TileSet,
        of_largest: bool,
    },
    LongestPath(TileSet),
    Path {
        through: Vec<TileSet>,
        over: TileSet,
        count_cells: bool,
    },
    Nearest {
        from: TileSet,
        to: TileSet,
        over: TileSet,
    },
    Reachability {
        from: TileSet,
        to: TileSet,
        over: TileSet,
    },
    Adjacency {
        tiles: TileSet,
        next_to: TileSet,
        /// A place in `DIRECTIONS`, if only one side counts.
        side: Option<usize>,
    },
    /// The tiles' mean place from left to right, or from top to bottom.
    Position {
        tiles: TileSet,
        is_vertical: bool,
    },
    /// In a straight line, to the nearest `to`.
    Distance {
        from: TileSet,
        to: TileSet,
    },
    DeadEnds(TileSet),
    /// With the width of the border that the fraction leaves out.
    Openness(TileSet, usize),
    Symmetry {
        mirror: Mirror,
        tiles: Option<TileSet>,
        /// Pairs of tiles, each of which is the other's image.
        swaps: Vec<[u8; 2]>,
    },
    /// The spread of the steps from each of `from` to its nearest `to`.
    Imbalance {
        from: Vec<TileSet>,
        to: TileSet,
        over: TileSet,
    },
    /// The spread of how many `to` cells each of `from` is the first to reach.
    Territory {
        from: Vec<TileSet>,
        to: TileSet,
        over: TileSet,
    },
    Jumps(JumpRules),
    JumpReachability(JumpRules),
    Sokoban(SokobanRules),
    Defense(DefenseRules),
    /// The host computes it. It is asked again only when an edit tells `tiles` from the rest.
    Host {
        name: String,
        tiles: Option<TileSet>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JumpRules {
    /// From, and to.
    pub ends: [TileSet; 2],
    pub over: TileSet,
    /// What can be stood on.
    pub ground: TileSet,
    /// The most cells that a jump rises, and goes across.
    pub height: usize,
    pub reach: usize,
}

impl JumpRules {
    pub fn is_air(self, tile: u8) -> bool {
        self.over.with(self.ends[0]).with(self.ends[1]).contains(tile)
    }
}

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DefenseRules {
    pub from: TileSet,
    pub to: TileSet,
    pub over: TileSet,
    /// Where towers can stand.
    pub sites: TileSet,
    /// Whether the value is the UFOs that land, and not the difficulty.
    pub counts_landings: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mirror {
    LeftRight,
    TopBottom,
    HalfTurn,
}

impl Mirror {
    pub fn of(self, cell: usize, size: Size) -> usize {
        let (x, y) = size.position(cell);
        match self {
            Self::LeftRight => y * size.width + (size.width - 1 - x),
            Self::TopBottom => (size.height - 1 - y) * size.width + x,
            Self::HalfTurn => size.cells() - 1 - cell,
        }
    }
}

/// What a mirror shows in place of `tile`.
pub fn image_of(tile: u8, swaps: &[[u8; 2]]) -> u8 {
    swaps.iter().find(|pair| pair.contains(&tile)).map_or(tile, |&[one, other]| one ^ other ^ tile)
}

impl MetricKind {
    /// Whether values are fractions from 0 to 1.
    pub fn is_fraction(&self) -> bool {
        matches!(
            self,
            Self::Share(_)
                | Self::Reachability { .. }
                | Self::JumpReachability(_)
                | Self::Position { .. }
                | Self::Openness(..)
                | Self::Symmetry { .. }
                | Self::Defense(DefenseRules { counts_landings: false, .. })
        )
    }

    pub fn is_whole(&self) -> bool {
        !self.is_fraction() && !matches!(self, Self::Host { .. })
    }

    /// Whether turning an `old` tile into a `new` one can change the value.
    pub fn tells_apart(&self, old: u8, new: u8) -> bool {
        let split =
            |sets: &[TileSet]| sets.iter().any(|set| set.contains(old) != set.contains(new));
        match *self {
            Self::Count(tiles)
            | Self::Share(tiles)
            | Self::Regions(tiles)
            | Self::RegionSize { tiles, .. }
            | Self::Position { tiles, .. }
            | Self::LongestPath(tiles)
            | Self::DeadEnds(tiles)
            | Self::Openness(tiles, _)
            | Self::Host { tiles: Some(tiles), .. }
            | Self::Symmetry { tiles: Some(tiles), .. } => split(&[tiles]),
            Self::Symmetry { tiles: None, .. } | Self::Host { tiles: None, .. } => old != new,
            Self::Path { ref through, over, .. } => split(through) || split(&[over]),
            Self::Nearest { from, to, over } | Self::Reachability { from, to, over } => {
                split(&[from, to, over])
            }
            Self::Imbalance { ref from, to, over } | Self::Territory { ref from, to, over } => {
                split(from) || split(&[to, over])
            }
            Self::Jumps(rules) | Self::JumpReachability(rules) => {
                split(&rules.ends) || split(&[rules.over, rules.ground])
            }
            Self::Adjacency { tiles, next_to, .. } => split(&[tiles, next_to]),
            Self::Distance { from, to } => split(&[from, to]),
            Self::Sokoban(rules) => split(&[rules.over, rules.player, rules.crates, rules.targets]),
            Self::Defense(rules) => split(&[rules.from, rules.to, rules.over, rules.sites]),
        }
    }

    /// The tiles that the metric walks on, if it walks.
    pub fn walkable(&self) -> Option<TileSet> {
        match *self {
            Self::Regions(over)
            | Self::LongestPath(over)
            | Self::Path { over, .. }
            | Self::Nearest { over, .. }
            | Self::Reachability { over, .. }
            | Self::Imbalance { over, .. }
            | Self::Territory { over, .. }
            | Self::Sokoban(SokobanRules { over, .. }) => Some(over),
            _ => None,
        }
    }

    /// The tiles of which the metric needs exactly one.
    pub fn landmarks(&self) -> &[TileSet] {
        match self {
            Self::Path { through, .. }
            | Self::Imbalance { from: through, .. }
            | Self::Territory { from: through, .. } => through,
            Self::Jumps(rules) => &rules.ends,
            Self::Nearest { from: one, .. }
            | Self::Distance { from: one, .. }
            | Self::JumpReachability(JumpRules { ends: [one, _], .. })
            | Self::Sokoban(SokobanRules { player: one, .. }) => std::slice::from_ref(one),
            _ => &[],
        }
    }

    /// Whether it tells left from right, and up from down.
    pub fn orientation(&self) -> [bool; 2] {
        match *self {
            Self::Jumps(_) | Self::JumpReachability(_) => [false, true],
            Self::Position { is_vertical, .. } => [!is_vertical, is_vertical],
            Self::Adjacency { side: Some(side), .. } => [side % 2 == 0, side % 2 == 1],
            _ => [false; 2],
        }
    }
}

pub type Reading = Result<f64, Gap>;

/// Why a metric has no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    /// There are `found` of `tiles`, and there must be from `least` to `most`. `edits` is how many
    /// cells must change to put this and the metric's other counts right.
    WrongCount {
        tiles: TileSet,
        found: u32,
        least: u32,
        most: u32,
        edits: u32,
    },
    Unreachable,
    Unsolvable,
    OverBudget,
    /// The host gave no finite number, or there is no host.
    Unanswered,
    /// The scripted builder loses the round.
    Unwinnable,
    /// It is costly, and is put off while another goal is missed. Only a candidate has this.
    Deferred,
}
