//! Training jobs. All are the same run; they differ in the types that they give back.

use std::path::{Path, PathBuf};

use learn::run::Job;

use crate::{
    DungeonSolver, Game, Generator, Models, Problem, Progress, Result, TrackGenerator, TrainOptions,
};

/// What every job can do.
macro_rules! job_methods {
    () => {
        /// Trouble that has not stopped the job, such as a file that could not be written this time.
        /// Each is given once.
        pub fn take_warning(&self) -> Option<String> {
            self.0.warning().take()
        }

        /// Asks the job to save and stop. It returns at once.
        pub fn cancel(&self) {
            self.0.cancel();
        }

        /// Whether the job has stopped, for any reason, so that [`Self::wait`] will not wait.
        pub fn is_finished(&self) -> bool {
            self.0.is_finished()
        }
    };
}

/// A job that trains for any [`Game`]. Dropping it cancels it and waits for its threads.
pub struct GameTraining(pub(crate) Job);

impl Game {
    /// Starts to train a generator for tiles, a generator and a solver for tracks, or the dungeon's
    /// solver. Bad options and unusable checkpoints are reported here.
    pub fn train(&self, options: &TrainOptions) -> Result<GameTraining> {
        Job::start(self.0.train(options)?).map(GameTraining)
    }
}

impl GameTraining {
    /// [`Game::train`] for one of [`game_names`](crate::game_names).
    pub fn start(game: &str, options: &TrainOptions) -> Result<Self> {
        Game::builtin(game)?.train(options)
    }

    /// The latest figures. It never waits.
    pub fn progress(&self) -> Progress {
        self.0.progress()
    }

    /// The models that it has kept so far, if any. They are here even if the disk has refused them.
    pub fn models(&self) -> Option<Models> {
        self.0.models().map(|models| Models::clone(&models))
    }

    job_methods!();

    /// Waits for the job to stop, and returns its models, or what stopped it.
    pub fn wait(&self) -> Result<Models> {
        self.0.wait().map(|models| Models::clone(&models))
    }
}

/// A job that trains a generator for a problem. Dropping it cancels it and waits for its threads.
pub struct Training(pub(crate) Job, Problem);

impl Training {
    /// Starts to train. Bad options and unusable checkpoints are reported here.
    pub fn start(problem: &Problem, options: &TrainOptions) -> Result<Self> {
        Ok(Self(Job::start(games::tiles::open(&problem.0, options)?)?, problem.clone()))
    }

    /// The latest figures. It never waits.
    pub fn progress(&self) -> Progress {
        self.0.progress()
    }

    /// The best generator so far, once there has been a trial.
    pub fn best(&self) -> Option<Generator> {
        self.generator(&*self.0.models()?).ok()
    }

    job_methods!();

    /// Waits for the job to stop, and returns the best generator, or what stopped it.
    pub fn wait(&self) -> Result<Generator> {
        self.generator(&*self.0.wait()?)
    }

    /// With the problem that was given, which may have a host.
    fn generator(&self, models: &Models) -> Result<Generator> {
        let loaded = Generator::from_bytes(models.generator.as_deref().unwrap_or_default())?;
        Ok(Generator::new(loaded.inner.with_problem(self.1.0.clone())))
    }
}

/// How a [`TrackTraining`] is going.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct TrackProgress {
    /// The share of the run that is over.
    pub done: f32,
    /// The decisions that the solver has learnt from.
    pub steps: u64,
    /// The time spent.
    pub seconds: f64,
    /// The share of recent tracks that the solver finished at its first try, at difficulties from 0 to 1
    /// in quarters. NaN where there have been none. The rules' tracks count as 0.5.
    pub success: [f32; 5],
}

/// A job that trains a generator and a solver. Dropping it cancels it and waits for its threads.
pub struct TrackTraining(Job);

impl TrackTraining {
    /// Starts to train for one of [`track_names`](crate::track_names). A budget's steps are those that
    /// the solver learns from; with no budget, the recipe's hold. `out` gets the latest generator, and
    /// [`solver_path`](Self::solver_path) the solver; if the recipe trains a solver alone, `out` gets that.
    pub fn start(game: &str, options: &TrainOptions) -> Result<Self> {
        Job::start(games::track::train::open(game, options)?).map(Self)
    }

    /// The same as [`Models::solver_path`].
    pub fn solver_path(model: &Path) -> PathBuf {
        Models::solver_path(model)
    }

    /// The latest figures. It never waits.
    pub fn progress(&self) -> TrackProgress {
        let Progress { done, steps, seconds, success_by_difficulty, .. } = self.0.progress();
        let success = success_by_difficulty.unwrap_or([f32::NAN; 5]);
        TrackProgress { done, steps, seconds, success }
    }

    job_methods!();

    /// Waits for the job to stop, and returns the generator with its solver, or what stopped it.
    pub fn wait(&self) -> Result<TrackGenerator> {
        let Models { generator, solver, .. } = &*self.0.wait()?;
        TrackGenerator::trained(generator.as_deref(), solver.as_deref().unwrap_or_default())
    }
}

/// How a [`DungeonTraining`] is going.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DungeonProgress {
    /// The share of the budget that is spent.
    pub done: f32,
    /// The decisions made.
    pub steps: u64,
    /// The time spent.
    pub seconds: f64,
    /// The curriculum's stage, from 0 to 4. Without a curriculum, 4.
    pub stage: u32,
    /// The share of the stage's last 200 games that were finished; NaN before the first.
    pub success: f32,
    /// The share of some unseen levels that the solver finished in its latest trial; NaN before the first.
    pub unseen: f32,
}

/// A job that trains a [`DungeonSolver`]. Dropping it cancels it and waits for its threads.
pub struct DungeonTraining(Job);

impl DungeonTraining {
    /// Starts to train. With no budget, the recipe's steps hold. `out` gets the latest solver.
    pub fn start(options: &TrainOptions) -> Result<Self> {
        GameTraining::start(games::dungeon::maze::NAME, options).map(|training| Self(training.0))
    }

    /// The latest figures. It never waits.
    pub fn progress(&self) -> DungeonProgress {
        let Progress { done, steps, seconds, stage, success, unseen, .. } = self.0.progress();
        let (stage, unseen) = (stage.unwrap_or(0), unseen.unwrap_or(f32::NAN));
        DungeonProgress { done, steps, seconds, stage, success, unseen }
    }

    job_methods!();

    /// Waits for the job to stop, and returns the solver, or what stopped it.
    pub fn wait(&self) -> Result<DungeonSolver> {
        DungeonSolver::from_bytes(self.0.wait()?.solver.as_deref().unwrap_or_default())
    }
}
