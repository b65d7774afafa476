//! Proofs that a problem's goals cannot all be met, so that nobody trains for them.

use super::goal::Goal;
use super::metric::MetricKind;
use super::problem::Problem;
use super::tiles::TileSet;
use base::error::quoted;

/// How many cells a goal needs some tiles to have.
#[derive(Clone, Copy)]
struct Quota<'a> {
    tiles: TileSet,
    least: f64,
    most: f64,
    goal: &'a Goal,
}

impl Problem {
    /// Why no level of its size can meet every goal. Finding nothing proves nothing.
    pub fn contradiction(&self) -> Option<String> {
        self.disprove(&self.rules.goals)
    }

    /// The same for the goals together with the controls and the pins.
    pub fn obstacle(&self) -> Option<String> {
        let requests = &self.constraints.requests;
        for band in self.bands(requests) {
            let rules_out =
                |goal: &&Goal| goal.metric == band.metric && !goal.overlaps(band.range());
            if let Some(goal) = self.rules.goals.iter().find(rules_out) {
                let name = quoted(&self.rules.metrics[goal.metric].name);
                let (set, wanted) = (band.requested?, self.wanted(goal));
                return Some(format!("{name} is set to {set}, but its goal is {wanted}"));
            }
        }
        let mut goals = Vec::new();
        self.goals_with(requests, &mut goals);
        goals.retain(|goal| !goal.is_idle());
        self.disprove(&goals)
    }

    fn disprove(&self, goals: &[Goal]) -> Option<String> {
        self.unmeetable(goals)
            .or_else(|| self.clashing_ranges(goals))
            .or_else(|| self.clashing_quotas(goals))
    }

    fn named(&self, goal: &Goal) -> String {
        format!("{} ({})", quoted(&self.rules.metrics[goal.metric].name), self.wanted(goal))
    }

    fn clashing_ranges(&self, goals: &[Goal]) -> Option<String> {
        let kind = |goal: &Goal| &self.rules.metrics[goal.metric].kind;
        let mut pairs = goals.iter().flat_map(|one| goals.iter().map(move |other| (one, other)));
        let is_tied =
            |one: &Goal, other: &Goal| kind(one) == kind(other) || one.equals == Some(other.metric);
        let (one, other) =
            pairs.find(|(one, other)| is_tied(one, other) && !one.overlaps(other.range()))?;
        Some(format!(
            "{} and {} must have one value, and no value meets both",
            self.named(one),
            self.named(other)
        ))
    }

    fn quotas<'a>(&self, goal: &'a Goal) -> Vec<Quota<'a>> {
        let (kind, cells, (least, most)) =
            (&self.rules.metrics[goal.metric].kind, self.size.cells() as f64, goal.range());
        let quota = |tiles, least: f64, most: f64| Quota {
            tiles,
            least: least.max(0.0),
            most: most.min(cells),
            goal,
        };
        let mut quotas =
            Vec::from_iter(kind.landmarks().iter().map(|&tiles| quota(tiles, 1.0, 1.0)));
        match *kind {
            MetricKind::Count(tiles) => quotas.push(quota(tiles, least, most)),
            // With some slack, so that rounding proves nothing.
            MetricKind::Share(tiles) => quotas.push(quota(
                tiles,
                (least * cells - 1e-6).ceil(),
                (most * cells + 1e-6).floor(),
            )),
            MetricKind::Regions(tiles) => {
                quotas.push(quota(tiles, least, if most == 0.0 { 0.0 } else { cells }))
            }
            MetricKind::LongestPath(tiles)
            | MetricKind::RegionSize { tiles, .. }
            | MetricKind::DeadEnds(tiles)
            | MetricKind::Adjacency { tiles, .. } => quotas.push(quota(tiles, least, cells)),
            MetricKind::Nearest { to, .. }
            | MetricKind::Imbalance { to, .. }
            | MetricKind::Distance { to, .. }
            | MetricKind::Position { tiles: to, .. } => quotas.push(quota(to, 1.0, cells)),
            MetricKind::Sokoban(rules) => quotas.extend(
                [rules.crates, rules.targets].map(|it| quota(it, 1.0, rules.max_crates as f64)),
            ),
            _ => {}
        }
        quotas
    }

    fn clashing_quotas(&self, goals: &[Goal]) -> Option<String> {
        let mut quotas = Vec::from_iter(goals.iter().flat_map(|goal| self.quotas(goal)));
        if let Some(quota) = quotas.iter().find(|it| it.least > it.most && it.goal.is_fraction) {
            let (name, cells) = (self.named(quota.goal), self.size.cells());
            return Some(format!("{name} is no whole number of the level's {cells} cells"));
        }
        quotas.sort_by(|a, b| b.least.total_cmp(&a.least));
        // Those that lie within `whole` and share no tile, with the neediest first, and what they need in all.
        let needs = |whole: TileSet| {
            let (mut left, mut parts) = (whole, Vec::new());
            for quota in quotas.iter().filter(|it| it.least > 0.0) {
                if left.with(quota.tiles) == left {
                    left = left.without(quota.tiles);
                    parts.push(quota);
                }
            }
            let total: f64 = parts.iter().map(|it| it.least).sum();
            parts.dedup_by_key(|it| it.goal.metric);
            (parts, total)
        };
        let names = |parts: Vec<&Quota>| {
            Vec::from_iter(parts.iter().map(|it| self.named(it.goal))).join(" and ")
        };
        let ((parts, total), cells) = (needs(TileSet::ALL), self.size.cells());
        if total > cells as f64 {
            return Some(format!(
                "{} would take {total} cells, but a level has {cells}",
                names(parts)
            ));
        }
        quotas.iter().find_map(|limit| {
            let (parts, total) = needs(limit.tiles);
            (total > limit.most).then(|| {
                let (name, tiles) = (self.named(limit.goal), self.names_of(limit.tiles));
                let limit = match limit.most {
                    most if limit.least == most => format!("needs exactly {most}"),
                    most => format!("allows at most {most}"),
                };
                format!("{} would take {total} of {tiles}, but {name} {limit}", names(parts))
            })
        })
    }
}
