//! A run from its start or its checkpoint to its end, as the host of a scene.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::recipe::Recipe;
use super::{DungeonProgress, levels};
use crate::dungeon::game::{Dungeon, DungeonEnding};
use crate::dungeon::solver::DungeonSolver;
use crate::tiles::{Budget, TrainOptions};
use base::error::Result;
use base::random::Random;
use learn::checkpoint;
use learn::game::Outcome;
use learn::scene::{Decisions, Saved, Scene};
use learn::syllabus::{Curriculum, LAST_STAGE, Priorities};
use level::grid::Level;

const SIGNATURE: &[u8; 8] = b"LSMSOLVE";
const SAVE_PERIOD: Duration = Duration::from_secs(5);
const LANES: usize = 64;
/// The unseen levels that progress is shown on. No model is chosen by them.
const GLIMPSE: usize = 200;

#[derive(Serialize, Deserialize)]
struct Record {
    recipe: Recipe,
    seed: u64,
    budget: Budget,
    steps: u64,
    elapsed: Duration,
    curriculum: Curriculum,
    priorities: Priorities,
    random: Random,
}

struct Lane {
    game: Dungeon,
    /// The curriculum's stage, and the level's place in that stage's set.
    source: (u32, usize),
    shortest: u32,
}

pub struct TrainingRun {
    record: Record,
    scene: Scene,
    pub levels: Vec<Level>,
    pub unseen: Vec<Level>,
    glimpse: f32,
    /// The model's and the checkpoint's.
    files: Option<(PathBuf, PathBuf)>,
}

impl TrainingRun {
    pub fn new(options: &TrainOptions) -> Result<Self> {
        let (files, recipe) =
            (options.files_without_generations()?, Recipe::new(options.recipe.as_deref())?);
        let identify = |(record, _): &(Record, Saved)| Ok((record.recipe == recipe, record.seed));
        let ((record, saved), seed) =
            (options.resumed(SIGNATURE, identify)?.unzip(), options.seed.unwrap_or(0));
        let mut record = record.unwrap_or_else(|| Record {
            budget: Budget::Steps(recipe.steps),
            curriculum: Curriculum::starting_at(if recipe.has_curriculum { 0 } else { LAST_STAGE }),
            recipe,
            seed,
            steps: 0,
            elapsed: Duration::ZERO,
            priorities: Priorities::default(),
            random: Random::new(!seed),
        });
        record.budget = options.budget.unwrap_or(record.budget);
        let scene =
            Scene::in_step(&record.recipe.description, record.seed, options.threads, saved)?;
        let unseen = levels::unseen(&record.recipe)?;
        let mut run = Self { record, scene, levels: Vec::new(), unseen, glimpse: f32::NAN, files };
        run.make_levels().map(|()| run)
    }

    fn make_levels(&mut self) -> Result<()> {
        let Record { recipe, seed, curriculum, .. } = &self.record;
        let share = f64::from(curriculum.stage) / f64::from(LAST_STAGE);
        levels::training(recipe, *seed, share, &self.unseen).map(|levels| self.levels = levels)
    }

    pub fn progress(&self) -> DungeonProgress {
        let Record { budget, steps, elapsed, ref curriculum, .. } = self.record;
        let done = match budget {
            Budget::Time(time) => elapsed.div_duration_f64(time),
            Budget::Steps(most) | Budget::Generations(most) => steps as f64 / most as f64,
        };
        DungeonProgress {
            // Rounding must not end a run early.
            done: if done < 1.0 { (done as f32).min(1_f32.next_down()) } else { 1.0 },
            steps,
            seconds: elapsed.as_secs_f64(),
            stage: curriculum.stage,
            success: curriculum.success(),
            unseen: self.glimpse,
        }
    }

    fn lane(&mut self) -> Result<Lane> {
        let Record { recipe, priorities, random, curriculum, .. } = &mut self.record;
        let count = self.levels.len();
        let level = if recipe.is_prioritised {
            priorities.draw(count, random)
        } else {
            random.below(count)
        };
        let game = Dungeon::new(&self.levels[level], random.seed())?;
        Ok(Lane { shortest: game.shortest_way(), game, source: (curriculum.stage, level) })
    }

    /// Takes note of a game that is over.
    fn count(&mut self, lane: &Lane) -> Result<()> {
        let Record { recipe, priorities, curriculum, .. } = &mut self.record;
        let has_won = lane.game.ending() == Some(DungeonEnding::Escaped);
        if lane.source.0 != curriculum.stage {
            return Ok(());
        }
        if recipe.is_prioritised {
            let thrift = lane.shortest as f32 / lane.game.steps() as f32;
            priorities.note(lane.source.1, 1.0 - if has_won { thrift } else { 0.0 });
        }
        if curriculum.count(has_won) {
            *priorities = Priorities::default();
            self.make_levels()?;
        }
        Ok(())
    }

    /// Trains until the budget is spent or `goes_on` says no.
    pub fn train(
        &mut self,
        mut goes_on: impl FnMut(DungeonProgress) -> bool,
    ) -> Result<DungeonSolver> {
        let (began, earlier, mut saved_at) = (Instant::now(), self.record.elapsed, Instant::now());
        let mut lanes = (0..LANES).map(|_| self.lane()).collect::<Result<Vec<_>>>()?;
        let (agents, terms) = (Vec::from_iter(0..LANES as u64), self.record.recipe.terms);
        let (mut seen, mut decisions) = (Vec::new(), Decisions::default());
        self.save()?;
        while goes_on(self.progress()) && self.progress().done < 1.0 {
            self.scene.set_done(0, self.progress().done);
            seen.clear();
            lanes.iter().for_each(|lane| terms.sight.observe(&lane.game, &mut seen));
            self.scene.decide(0, &agents, &seen, &[], &mut decisions)?;
            for ((lane, &agent), &action) in lanes.iter_mut().zip(&agents).zip(&decisions.discrete)
            {
                let (reward, outcome) = terms.act(&mut lane.game, action)?;
                self.scene.reward(0, &[agent], &[reward], &[])?;
                match outcome {
                    Outcome::Continues => continue,
                    Outcome::Ended => self.scene.end(0, &[agent])?,
                    Outcome::Interrupted => {
                        seen.clear();
                        terms.sight.observe(&lane.game, &mut seen);
                        self.scene.interrupt(0, &[agent], &seen)?;
                    }
                }
                self.count(lane)?;
                *lane = self.lane()?;
            }
            self.record.steps += LANES as u64;
            self.record.elapsed = earlier.saturating_add(began.elapsed());
            if saved_at.elapsed() >= SAVE_PERIOD {
                self.look_and_save()?;
                saved_at = Instant::now();
            }
        }
        let solver = self.look_and_save()?;
        goes_on(self.progress());
        Ok(solver)
    }

    fn look_and_save(&mut self) -> Result<DungeonSolver> {
        let solver = DungeonSolver::from_bytes(self.save()?)?;
        // As many cells in all, whatever the size, so that a stop never waits long.
        let count = (GLIMPSE * 225 / self.record.recipe.terms.size().cells())
            .clamp(1, GLIMPSE.min(self.unseen.len()));
        self.glimpse = solver.playtest_on(1, &self.unseen[..count], 1, 0)?.success_rate() as f32;
        Ok(solver)
    }

    /// Writes the latest model, since a curriculum's earlier scores were on easier levels.
    fn save(&mut self) -> Result<Vec<u8>> {
        let model = self.scene.export(0, false)?;
        if let Some(((out, path), saved)) =
            self.files.as_ref().and_then(|it| Some((it, self.scene.snapshot()?)))
        {
            checkpoint::save(path, &checkpoint::encode(SIGNATURE, &(&self.record, saved))?)?;
            checkpoint::save(out, &model)?;
        }
        Ok(model)
    }
}
