//! How a solver fares on tracks.

use std::collections::BTreeMap;

use base::error::{Error, Result};
use base::random::Random;
use base::sampling;
use base::threads::for_seeds;
use serde_json::json;

use super::{file::Track, player::Mishap, solver::Solver};

/// Keeps a playtest's random stream apart from the one that laid the track of the same seed.
const STREAM: u64 = 0x706c_6179_7465_7374;

/// What came of a solver's rides.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Playtest {
    /// The tries at each track.
    pub runs: usize,
    /// For each track, the tries that finished it.
    pub finished: Vec<usize>,
    /// How many rides failed, by the track, the segment and the cause. Both are counted from 0.
    pub failures: BTreeMap<(usize, usize, Mishap), usize>,
    /// The mean time of a finished ride; NaN if there was none.
    pub seconds: f64,
    /// Its mean time off the ground.
    pub air_time: f64,
    /// The mean distance, from piece to piece, that a ride got.
    pub distance: f64,
    /// The distance of all rides, over their time.
    pub speed: f64,
}

impl Solver {
    pub(super) fn require_game(&self, game: &str) -> Result<()> {
        let own = self.game();
        (own == game).then_some(()).ok_or_else(|| {
            Error::argument(format!("the solver plays {own}, not {game}. Give one for {game}."))
        })
    }

    /// Rides each track `runs` times, on one thread for each core. The same seed gives the same result.
    pub fn playtest(&self, tracks: &[Track], runs: usize, seed: u64) -> Result<Playtest> {
        tracks.iter().try_for_each(|track| self.require_game(track.game()))?;
        let count = sampling::tries(tracks.len(), runs, "rides")?;
        let rides = for_seeds(0, count, 0, |index| {
            let mut random = Random::new(seed.wrapping_add(index) ^ STREAM);
            let ride = self.pilot().ride(&tracks[index as usize / runs].course, &mut random)?;
            Ok((ride.mishap, f64::from(ride.seconds), f64::from(ride.air_time)))
        })?;
        let (mut test, mut all_seconds) =
            (Playtest { runs, finished: vec![0; tracks.len()], ..Playtest::default() }, 0.0);
        for (index, (mishap, seconds, air_time)) in rides.into_iter().enumerate() {
            let track = index / runs;
            test.distance +=
                f64::from(tracks[track].length_to(mishap.map_or(usize::MAX, |it| it.1)));
            all_seconds += seconds;
            if let Some((cause, segment)) = mishap {
                *test.failures.entry((track, segment, cause)).or_default() += 1;
            } else {
                test.finished[track] += 1;
                (test.seconds, test.air_time) = (test.seconds + seconds, test.air_time + air_time);
            }
        }
        let finished = test.finished.iter().sum::<usize>() as f64;
        (test.seconds, test.air_time) = (test.seconds / finished, test.air_time / finished);
        (test.speed, test.distance) = (test.distance / all_seconds, test.distance / count as f64);
        Ok(test)
    }
}

impl Playtest {
    /// The share of rides that finished.
    pub fn success_rate(&self) -> f64 {
        sampling::rate(&self.finished, self.runs)
    }

    /// Wilson's 95% interval around that. Rides on one of several tracks count as one, being alike.
    pub fn interval(&self) -> (f64, f64) {
        sampling::interval(&self.finished, self.runs)
    }

    /// The same as a JSON object, with failures added up by cause, and listed with the commonest first.
    pub fn to_json(&self) -> String {
        let (mut causes, mut places) =
            (BTreeMap::<_, usize>::new(), Vec::from_iter(&self.failures));
        self.failures
            .iter()
            .for_each(|(place, count)| *causes.entry(place.2.name()).or_default() += count);
        places.sort_by_key(|place| std::cmp::Reverse(place.1));
        let place = |(&(track, segment, cause), count): (&(usize, usize, Mishap), _)| json!({ "track": track, "segment": segment, "cause": cause.name(), "count": count });
        json!({
            "success_rate": self.success_rate(),
            "interval": self.interval(),
            "tracks": self.finished.len(),
            "runs": self.runs,
            "tracks_finished": self.finished.iter().filter(|&&count| count > 0).count(),
            "seconds": self.seconds,
            "air_time": self.air_time,
            "distance": self.distance,
            "causes": causes,
            "failures": places.into_iter().map(place).collect::<Vec<_>>(),
        })
        .to_string()
    }
}
