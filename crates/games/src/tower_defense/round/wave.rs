//! One wave of UFOs against the towers.
//!
//! It gives what playing tick by tick would, but visits only the ticks at which a tower might shoot or a
//! UFO land. A UFO's progress is a formula of the tick, and all UFOs are worked out side by side.

use base::simd::lanes;
use level::bits::ones_of;

use super::{CELL, Point, Round, Stretch, Weapon, is_within};

const SPAWN_TICKS: i32 = 24;
const FROST_TICKS: i32 = 45;
const BLAST: i32 = 750;
/// A UFO that is gone has this progress, far from any tower.
const GONE: i32 = -(1 << 30);
/// No wait is worked out for a longer way than this, which keeps its products within 32 bits.
const LONGEST_GAP: u32 = 1 << 14;
/// The binary places of [`Fleet::pace`].
const PACE_PLACES: u32 = 18;
const AGENDA_TICKS: usize = 256;

#[derive(Clone, Copy, Default)]
struct UfoKind {
    health: i32,
    /// An even number.
    speed: i32,
    bounty: i32,
}

const SCOUT: UfoKind = UfoKind { health: 20, speed: 44, bounty: 4 };
const DART: UfoKind = UfoKind { health: 12, speed: 76, bounty: 4 };
const HAULER: UfoKind = UfoKind { health: 70, speed: 30, bounty: 10 };

/// For the next ticks, the watchers that must look then: the base as bit 0, and then the towers.
struct Agenda {
    watchers: [u64; AGENDA_TICKS],
    busy: [u64; AGENDA_TICKS / 64],
}

impl Agenda {
    fn new() -> Self {
        Self { watchers: [0; _], busy: [0; _] }
    }

    #[inline(always)]
    fn add(&mut self, tick: i32, watchers: u64) {
        let slot = tick as usize % AGENDA_TICKS;
        self.watchers[slot] |= watchers;
        self.busy[slot / 64] |= 1 << (slot % 64);
    }

    /// Moves `tick` on to the next one with watchers, and takes those. The base is always on it.
    #[inline(always)]
    fn take(&mut self, tick: &mut i32) -> u64 {
        loop {
            let slot = *tick as usize % AGENDA_TICKS;
            let ahead = self.busy[slot / 64] >> (slot % 64);
            if ahead != 0 {
                *tick += ahead.trailing_zeros() as i32;
                let slot = *tick as usize % AGENDA_TICKS;
                self.busy[slot / 64] &= !(1 << (slot % 64));
                return std::mem::take(&mut self.watchers[slot]);
            }
            *tick = (*tick | 63) + 1;
        }
    }
}

/// A wave's UFOs in the order of their coming, padded with some that are gone. Until one appears its
/// progress is 0 or less.
#[repr(align(64))]
struct Fleet<const N: usize> {
    origin: [i32; N],
    slow_speed: [i32; N],
    /// The last tick in which it is slow.
    slow_until: [i32; N],
    /// One over the slow speed, rounded down.
    pace: [u32; N],
    health: [i32; N],
    full_health: [i32; N],
    bounty: [i32; N],
    /// Those that are not gone, one bit each.
    left: u64,
}

impl<const N: usize> Fleet<N> {
    #[inline(always)]
    fn new(wave: i32, count: usize) -> Self {
        let kinds: [UfoKind; N] = lanes(|number| match (wave, number % 5, number % 3) {
            (3.., 4, _) => HAULER,
            (2.., _, 2) => DART,
            _ => SCOUT,
        });
        let percent = 100 + 40 * (wave - 1) + 4 * (wave - 1) * (wave - 1);
        let health = lanes(|ufo| kinds[ufo].health * percent / 100);
        Self {
            origin: lanes(|ufo| {
                if ufo < count { -kinds[ufo].speed * SPAWN_TICKS * ufo as i32 } else { GONE }
            }),
            slow_speed: lanes(|ufo| kinds[ufo].speed / 2),
            slow_until: [0; N],
            pace: lanes(|ufo| (2 << PACE_PLACES) / kinds[ufo].speed as u32),
            health,
            full_health: health,
            bounty: lanes(|ufo| kinds[ufo].bounty),
            left: (1 << count) - 1,
        }
    }

    // Arithmetic on all UFOs is wrapping, since overflow checks would keep it from being vectorised.
    #[inline(always)]
    fn progress(&self, tick: i32) -> [i32; N] {
        lanes(|ufo| {
            let half_ticks = tick.wrapping_add(tick.max(self.slow_until[ufo]));
            self.origin[ufo].wrapping_add(self.slow_speed[ufo].wrapping_mul(half_ticks))
        })
    }

    /// The ticks until one of them has flown more than its gap, or fewer.
    #[inline(always)]
    fn wait(&self, tick: i32, gaps: &[u32; N]) -> i32 {
        let waits: [i32; N] = lanes(|ufo| {
            let gap = gaps[ufo].min(LONGEST_GAP);
            let slowly = (gap.wrapping_mul(self.pace[ufo]) >> PACE_PLACES).wrapping_add(1) as i32;
            let slow_ticks = self.slow_until[ufo].wrapping_sub(tick).max(0);
            slowly.min(slowly.wrapping_add(slow_ticks).wrapping_add(1) >> 1)
        });
        waits.into_iter().fold(AGENDA_TICKS as i32 - 64, i32::min)
    }

    /// Hits all that are near the target with a cannon, and returns those destroyed.
    #[inline(always)]
    fn blast(&mut self, road: &[Stretch], target: usize, tick: i32) -> u64 {
        let progress = self.progress(tick);
        let (aim, mut destroyed) = (place(road, progress[target]), 0);
        for ufo in ones_of(set_of::<N>(|ufo| progress[ufo] > 0)) {
            let is_hit = is_within(place(road, progress[ufo]), aim, BLAST);
            self.health[ufo] -= Weapon::Cannon.damage() * i32::from(is_hit);
            destroyed |= u64::from(self.health[ufo] <= 0) << ufo;
        }
        destroyed
    }

    #[inline(always)]
    fn remove(&mut self, ufo: usize) {
        (self.origin[ufo], self.left) = (GONE, self.left & !(1 << ufo));
    }
}

#[inline(always)]
fn set_of<const N: usize>(is_in: impl Fn(usize) -> bool) -> u64 {
    (0..N).fold(0, |set, ufo| set | u64::from(is_in(ufo)) << ufo)
}

/// Counts the work that a tick-by-tick game would do, which budgets are measured in.
struct Tally {
    count: i32,
    tick: i32,
    appeared: i32,
    flying: u64,
    work: u64,
}

impl Tally {
    #[inline(always)]
    fn pass_to(&mut self, tick: i32) {
        loop {
            let next = if self.appeared < self.count { self.appeared * SPAWN_TICKS } else { tick };
            self.work += (next.min(tick) - self.tick) as u64 * (2 + self.flying / 2);
            self.tick = next.min(tick);
            if next >= tick {
                return;
            }
            (self.appeared, self.flying) = (self.appeared + 1, self.flying + 1);
        }
    }
}

impl Round {
    pub(super) fn play_wave(&mut self) {
        self.score.wave += 1;
        let count = 6 + 2 * self.score.wave as usize;
        // With fewer than 32 places, the compiler unrolls the loops and does not vectorise them.
        match count {
            ..=32 => self.simd.call(
                #[inline(always)]
                || self.play_fleet::<32>(count),
            ),
            _ => self.simd.call(
                #[inline(always)]
                || self.play_fleet::<48>(count),
            ),
        }
    }

    #[inline(always)]
    fn play_fleet<const N: usize>(&mut self, count: usize) {
        let (mut fleet, mut agenda) = (Fleet::<N>::new(self.score.wave, count), Agenda::new());
        let mut tally = Tally { count: count as i32, tick: 0, appeared: 0, flying: 0, work: 0 };
        let (began, mut tick) = (self.score.ticks as i32, 0);
        agenda.add(1, 1);
        for (index, tower) in self.towers.iter().enumerate() {
            agenda.add((tower.loaded_at - began).max(1), 2 << index);
        }
        while fleet.left != 0 && !self.score.is_lost() {
            let (watchers, before) = (agenda.take(&mut tick), fleet.left);
            if watchers & 1 != 0 {
                agenda.add(tick + self.watch_base(&mut fleet, tick), 1);
            }
            for tower in ones_of(watchers >> 1) {
                let wait = self.watch(tower, &mut fleet, tick);
                agenda.add(tick + wait, 2 << tower);
            }
            if fleet.left != before {
                tally.pass_to(tick);
                tally.flying -= u64::from((before ^ fleet.left).count_ones());
            }
        }
        (self.score.ticks, self.work) = ((began + tick) as u32, self.work + tally.work);
        if !self.score.is_lost() {
            self.score.gold += 30;
        }
    }

    /// Lands the UFOs that have come, and returns the ticks until it must look again.
    #[inline(always)]
    fn watch_base<const N: usize>(&mut self, fleet: &mut Fleet<N>, tick: i32) -> i32 {
        let (progress, end) = (fleet.progress(tick), (self.road.len() as i32 - 1) * CELL);
        for ufo in ones_of(set_of::<N>(|ufo| progress[ufo] >= end)) {
            self.score.landed += 1;
            self.score.damage +=
                1.0 - f64::from(fleet.health[ufo]) / f64::from(fleet.full_health[ufo]);
            fleet.remove(ufo);
        }
        fleet.wait(tick, &lanes(|ufo| (end - 1).wrapping_sub(progress[ufo]) as u32))
    }

    /// Lets a loaded tower shoot if it can, and returns the ticks until it must look again.
    #[inline(always)]
    fn watch<const N: usize>(&mut self, tower: usize, fleet: &mut Fleet<N>, tick: i32) -> i32 {
        let (progress, tower) = (fleet.progress(tick), &mut self.towers[tower]);
        // The way to just before the next span, and to the next span's last point. A UFO is in reach when
        // the second comes first.
        let (mut gaps, mut exits) = ([u32::MAX; N], [u32::MAX; N]);
        for &(first, last) in &self.spans[tower.spans.clone()] {
            gaps = lanes(|ufo| {
                gaps[ufo].min(first.wrapping_sub(1).wrapping_sub(progress[ufo]) as u32)
            });
            exits = lanes(|ufo| exits[ufo].min(last.wrapping_sub(progress[ufo]) as u32));
        }
        let is_in_reach = |ufo: usize| exits[ufo] < gaps[ufo];
        // The furthest, and of equals the earliest.
        let rank = |ufo: usize| (progress[ufo] as u32) << 6 | 63 ^ ufo as u32;
        let ranks: [u32; N] = lanes(|ufo| if is_in_reach(ufo) { rank(ufo) } else { 0 });
        let best = ranks.into_iter().fold(0, u32::max);
        if best == 0 {
            return fleet.wait(tick, &gaps);
        }
        let (target, weapon) = (63 ^ best as usize & 63, tower.weapon);
        tower.loaded_at = self.score.ticks as i32 + tick + weapon.reload();
        let destroyed = match weapon {
            Weapon::Gun => {
                fleet.health[target] -= Weapon::Gun.damage();
                u64::from(fleet.health[target] <= 0) << target
            }
            Weapon::Cannon => fleet.blast(&self.road, target, tick),
            Weapon::Frost => {
                // Written as choices, these become masked stores, which are slow on AMD's CPUs.
                let hits: [i32; N] =
                    std::hint::black_box(lanes(|ufo| -i32::from(is_in_reach(ufo))));
                let until: [i32; N] =
                    lanes(|ufo| fleet.slow_until[ufo].max(hits[ufo] & (tick + FROST_TICKS)));
                fleet.origin = lanes(|ufo| {
                    let longer = tick.max(until[ufo]).wrapping_sub(tick.max(fleet.slow_until[ufo]));
                    fleet.origin[ufo].wrapping_sub(fleet.slow_speed[ufo].wrapping_mul(longer))
                });
                fleet.slow_until = until;
                fleet.health =
                    lanes(|ufo| fleet.health[ufo].wrapping_sub(hits[ufo] & Weapon::Frost.damage()));
                set_of::<N>(|ufo| fleet.health[ufo] <= 0) & fleet.left
            }
        };
        for ufo in ones_of(destroyed) {
            self.score.gold += fleet.bounty[ufo];
            self.score.damage += 1.0;
            fleet.remove(ufo);
        }
        weapon.reload()
    }
}

/// Where a UFO in flight is.
#[inline(always)]
fn place(road: &[Stretch], progress: i32) -> Point {
    let (index, along) = (progress as u32 / CELL as u32, (progress as u32 % CELL as u32) as i32);
    let Stretch { from, heading } = road[index as usize];
    (from.0 + heading.0 * along, from.1 + heading.1 * along)
}
