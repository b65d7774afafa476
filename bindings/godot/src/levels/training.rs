//! `LevelTraining`.

use std::iter;
use std::rc::Rc;
use std::time::Duration;

use godot::global::Error;
use godot::prelude::*;
use levelsmith::{
    Budget, GameTraining, Generator, Models, Progress, Relay, TrainOptions, Training,
};

use super::generator::{LevelGenerator, load_model};
use super::problem::LevelProblem;
use super::rules::Rules;
use crate::errors::{Failure, Result, reported, status, warn, within};
use crate::paths;

enum Job {
    Problem(Box<ProblemJob>),
    Game(GameTraining),
}

struct ProblemJob {
    /// Before the training, so that it is closed before that is waited for.
    relay: Relay,
    training: Training,
    rules: Rules,
}

impl Job {
    fn cancel(&self) {
        match self {
            Self::Problem(job) => {
                job.training.cancel();
                job.relay.close();
            }
            Self::Game(job) => job.cancel(),
        }
    }

    fn progress(&self) -> Progress {
        match self {
            Self::Problem(job) => job.training.progress(),
            Self::Game(job) => job.progress(),
        }
    }

    /// Answers the job's questions about host metrics, shows its warnings, and says whether it has stopped.
    fn poll(&self) -> bool {
        match self {
            Self::Problem(job) => {
                job.rules.measure().into_iter().for_each(|measure| job.relay.serve(measure));
                let is_finished = job.training.is_finished();
                iter::from_fn(|| job.training.take_warning()).for_each(warn);
                is_finished
            }
            Self::Game(job) => {
                let is_finished = job.is_finished();
                iter::from_fn(|| job.take_warning()).for_each(warn);
                is_finished
            }
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl ProblemJob {
    fn resource(&self, generator: &Generator) -> Result<Gd<LevelGenerator>> {
        // Loading it anew leaves the relay behind.
        let generator = Generator::from_bytes(generator.to_bytes().unwrap_or_default())?;
        Ok(LevelGenerator::sharing(generator, self.rules.clone()))
    }
}

fn resources(models: Models) -> Result<VarDictionary> {
    let mut resources = VarDictionary::new();
    for (name, model) in [("generator", models.generator), ("solver", models.solver)] {
        if let Some(model) = model {
            resources.set(name, &load_model(&model)?);
        }
    }
    Ok(resources)
}

/// Trains a generator for a problem, or a built-in game's models, on other threads, in the editor or in
/// an exported game.
///
/// ```gdscript
/// $LevelTraining.start()
/// var generator: LevelGenerator = await $LevelTraining.finished
/// ```
///
/// Its signals are emitted while it is in the tree and not paused. Freeing it cancels the job, and
/// waits until that has saved.
#[derive(GodotClass)]
#[class(init, tool, base = Node)]
pub struct LevelTraining {
    /// What [method start] trains for.
    #[export]
    problem: Option<Gd<LevelProblem>>,
    /// The editor, the network and the learner: a name from [method Levelsmith.get_recipe_names], or a
    /// recipe's JSON. If it is empty, PPO is used, or on resuming what the run was started with.
    #[export(multiline)]
    recipe: GString,
    /// How long to train, counting time before a resume.
    #[export(range = (1.0, 3600.0, or_greater, suffix = "s"))]
    #[init(val = 60.0)]
    seconds: f64,
    /// If above 0, train for this many decisions and not by [member seconds]. Such a run gives the
    /// same model on every machine.
    #[export]
    steps: i64,
    /// If above 0, evolve for this many generations, and not by [member seconds] or [member steps].
    #[export]
    generations: i64,
    /// On resuming, 0 accepts the checkpoint's seed.
    #[export]
    seed: i64,
    /// 0 leaves one core for the game, and uses the rest.
    #[export(range = (0.0, 256.0))]
    threads: i64,
    /// Where to keep the best model so far, replacing any there; a checkpoint goes beside it. If it
    /// is empty, no file is touched. An exported game must use `user://`.
    #[export]
    model_path: GString,
    /// Go on from the checkpoint beside [member model_path], if there is one.
    #[export]
    resume: bool,
    /// Whether a job is under way.
    #[var(no_set)]
    running: bool,
    /// Kept after it has ended, for its figures and its generator.
    job: Option<Rc<Job>>,
    /// The figures that were last emitted.
    emitted: Progress,
    base: Base<Node>,
}

#[godot_api]
impl LevelTraining {
    /// There are new figures, as from [method get_progress].
    #[signal]
    fn progressed(progress: VarDictionary);

    /// The job has ended or been cancelled, and this is its best generator. After an error it is
    /// null, and [method Levelsmith.get_last_error] says why.
    #[signal]
    fn finished(generator: Option<Gd<LevelGenerator>>);

    /// A job from [method start_game] has ended or been cancelled. `models` has its `generator`, its
    /// `solver` or both, each as its `.onnx` file would load. After an error it is empty.
    #[signal]
    fn game_finished(models: VarDictionary);

    /// Starts to train for [member problem], and returns. [signal finished] follows, unless there is an
    /// error here.
    #[func]
    fn start(&mut self) -> Error {
        let problem = self.problem.clone();
        self.launch(|options| {
            let lack = || Failure::unconfigured("there is no problem to train for. Set one.");
            let (rules, relay) =
                (LevelProblem::rules(&problem.ok_or_else(lack)?)?, Relay::default());
            let relayed = rules.measure().map(|_| rules.core.with_host(relay.asker()));
            let training = Training::start(relayed.as_ref().unwrap_or(&rules.core), options)?;
            Ok(Job::Problem(Box::new(ProblemJob { relay, training, rules })))
        })
    }

    /// Starts to train for a built-in game, and returns: a solver for `dungeon`, a generator and a solver for
    /// a track, and a generator for any other. [signal game_finished] follows, unless there is an error here.
    #[func]
    fn start_game(&mut self, game: String) -> Error {
        self.launch(|options| Ok(Job::Game(GameTraining::start(&game, options)?)))
    }

    /// Asks the job to save and stop. It returns at once, and its signal follows.
    #[func]
    fn cancel(&self) {
        self.job.iter().for_each(|job| job.cancel());
    }

    /// The latest figures: `done` (the share of the budget spent), `steps`, `seconds`,
    /// `steps_per_second`, `success` (the share of raw attempts that were valid, in the latest trial),
    /// `diversity` (the share of those that were unlike each other), `best_yield` (their product, for
    /// the generator that is kept), `control` (the share of attempts with a control set that were
    /// valid), `mean_reward`, and `is_collapsing` (many valid levels are alike). For evolution there are
    /// `generation`, `best_fitness` and `mean_fitness`; and for the latest update by PPO `entropy`, `divergence`,
    /// `clipped_share` and `explained_variance`. Shares are from 0 to 1.
    ///
    /// For a solver, `success` is the share of recent games that it finished. The dungeon's also has its
    /// curriculum's `stage`, and `unseen` (its success on levels that it has not trained on). A track's has
    /// `success_by_difficulty`, from 0 to 1 in quarters.
    #[func]
    fn get_progress(&self) -> VarDictionary {
        figures(self.job.as_ref().map(|job| job.progress()).unwrap_or_default())
    }

    /// The best generator so far of a job from [method start], or null until the first trial, a few seconds in.
    #[func]
    fn get_generator(&self) -> Option<Gd<LevelGenerator>> {
        let Job::Problem(job) = self.job.as_deref()? else { return None };
        job.resource(&job.training.best()?).ok()
    }

    fn launch(&mut self, start: impl FnOnce(&TrainOptions) -> Result<Job>) -> Error {
        status(|| {
            if self.running {
                let cure = "this node is training. Wait for it to finish.";
                return Err(Failure::new(Error::ERR_BUSY, cure));
            }
            let job = start(&self.options()?)?;
            (self.emitted, self.running) = (job.progress(), true);
            self.job = Some(Rc::new(job));
            Ok(())
        })
    }

    fn options(&self) -> Result<TrainOptions> {
        let mut options = TrainOptions::default();
        options.budget = Some(match self.steps {
            _ if self.generations != 0 => Budget::Generations(within(
                self.generations,
                0,
                u32::MAX as usize,
                "the generations",
            )? as u64),
            0 => Budget::Time(Duration::try_from_secs_f64(self.seconds).map_err(|_| {
                Failure::argument(format!(
                    "training cannot take {} seconds. Give more than 0.",
                    self.seconds
                ))
            })?),
            steps => Budget::Steps(within(steps, 0, u32::MAX as usize, "the steps")? as u64),
        });
        options.seed = Some(self.seed as u64).filter(|&seed| seed != 0);
        options.threads = match within(self.threads, 0, 256, "the threads")? {
            0 => std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1)),
            threads => threads,
        };
        (options.out, options.resume) = (paths::writable(&self.model_path)?, self.resume);
        options.recipe =
            (!self.recipe.strip_edges().is_empty()).then(|| self.recipe.to_string().into_bytes());
        paths::make_folder_of(&self.model_path);
        Ok(options)
    }
}

fn figures(progress: Progress) -> VarDictionary {
    let mut figures = vdict! {
        "done" => progress.done,
        "steps" => progress.steps as i64,
        "seconds" => progress.seconds,
        "steps_per_second" => progress.steps_per_second,
        "success" => progress.success,
        "diversity" => progress.diversity,
        "best_yield" => progress.best_yield,
        "control" => progress.control,
        "mean_reward" => progress.mean_reward,
        "is_collapsing" => progress.is_collapsing,
        "generation" => progress.generation as i64,
        "best_fitness" => progress.best_fitness,
        "mean_fitness" => progress.mean_fitness,
        "entropy" => progress.entropy,
        "divergence" => progress.divergence,
        "clipped_share" => progress.clipped_share,
        "explained_variance" => progress.explained_variance,
    };
    progress.stage.into_iter().for_each(|stage| figures.set("stage", stage));
    progress.unseen.into_iter().for_each(|unseen| figures.set("unseen", unseen));
    if let Some(shares) = progress.success_by_difficulty {
        figures.set("success_by_difficulty", &PackedFloat32Array::from(shares));
    }
    figures
}

#[godot_api]
impl INode for LevelTraining {
    /// The node is not borrowed while scripts run, because they may call it.
    #[func(gd_self)]
    fn process(mut this: Gd<Self>, _delta: f64) {
        let Some(job) = this.bind().job.clone().filter(|_| this.bind().running) else { return };
        // In this order, so that a finished job's figures are its last.
        let (is_finished, progress) = (job.poll(), job.progress());
        let earlier = std::mem::replace(&mut this.bind_mut().emitted, progress);
        if progress.is_collapsing && !earlier.is_collapsing {
            warn("the generator is collapsing: many of its valid levels are alike.");
        }
        // As text, since a figure that is NaN would never equal itself.
        if format!("{earlier:?}") != format!("{progress:?}") {
            this.signals().progressed().emit(&figures(progress));
        }
        if !is_finished || !this.is_instance_valid() {
            return;
        }
        this.bind_mut().running = false;
        match &*job {
            Job::Problem(job) => {
                let generator = reported(|| job.resource(&job.training.wait()?));
                this.signals().finished().emit(generator.as_ref());
            }
            Job::Game(job) => {
                let models = reported(|| resources(job.wait()?));
                this.signals().game_finished().emit(&models.unwrap_or_default());
            }
        }
    }
}
