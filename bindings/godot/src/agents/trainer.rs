//! `LevelsmithTrainer`.

use std::rc::Rc;

use godot::global::Error;
use godot::prelude::*;
use levelsmith::{AgentRules, Resume, RoleMode, SceneOptions};

use super::agent::{LevelsmithAgent, WAITING};
use super::policy::LevelsmithPolicy;
use super::role::LevelsmithRole;
use super::runner::Runner;
use super::time_scale;
use crate::errors::{Failure, Result, reported, required, status, within};
use crate::list::List;
use crate::paths;
use crate::runtime::LevelsmithRuntime;
use crate::values::to_json;

pub const TRAINERS: &str = "_levelsmith_trainers";
/// After the game's own nodes, so that it hears of this step's rewards and endings.
const PHYSICS_PRIORITY: i32 = 1000;

/// Decides for every [LevelsmithAgent] in a scene, and trains their roles, in the editor or in an
/// exported game.
///
/// Add one to the scene, and give it [member roles]. Each role has a switch for who decides: a
/// human, the learner or a trained model. [member running], [member time_scale] and
/// [member runtime] may change at any time; the rest is read at its first step.
#[derive(GodotClass)]
#[class(init, base = Node)]
pub struct LevelsmithTrainer {
    /// The policies of this scene.
    #[export]
    roles: List<Option<Gd<LevelsmithRole>>>,
    /// Whether it takes steps. An error switches it off; see [signal failed].
    #[export]
    #[init(val = true)]
    running: bool,
    /// How much faster than real time the whole game runs while this node is in the tree. Physics
    /// steps keep their length, so a policy trained at one speed plays at any other. Of several
    /// trainers, the one that was set last holds.
    #[export(range = (0.1, 100.0, 0.1, or_greater))]
    #[var(set)]
    #[init(val = 1.0)]
    time_scale: f64,
    /// What runs the models of roles that infer. With none, the built-in runtime does.
    #[export]
    runtime: Option<Gd<LevelsmithRuntime>>,
    /// When agents decide, act and end. With no rule, they do so as in Unity. The manual's page on
    /// scenes explains each, and gives its bit.
    #[export(flags = (SharedClock = 1, ActOnce = 2, LimitDecisions = 4, WaitAfterReset = 8,
        DeferEndings = 16, RestartOnSwitch = 32, SkipHumanObservations = 64, SuspendSchedule = 128,
        RawModels = 256, PlainReturns = 512))]
    #[init(val = 1023)]
    rules: u32,

    /// Where to keep the checkpoint, each role's best model, and statistics for TensorBoard. They are
    /// saved every 5 seconds and when this node is freed, which the editor's Stop button skips. If it is empty, no file is touched. An
    /// exported game must use `user://`.
    #[export_group(name = "Training")]
    #[export]
    folder: GString,
    /// Go on from the checkpoint in [member folder]. If false, a checkpoint there is an error, so that
    /// it cannot be lost by mistake.
    #[export]
    #[init(val = true)]
    resume: bool,
    /// For the starting weights and every action drawn.
    #[export]
    seed: i64,
    /// Learn within the physics step, so that a run is repeatable, and not on a worker. Use it for a
    /// headless run.
    #[export]
    in_step: bool,
    /// Threads for learning. 0 means one on each core, less one for the game unless [member in_step].
    #[export(range = (0.0, 256.0))]
    threads: i64,
    /// Phases that repeat, in which some roles learn and the others are frozen. Each is a dictionary
    /// of `learn`, an array of roles' names, and `steps`, their decisions in the phase. It is followed
    /// while every role is in [constant LevelsmithRole.MODE_TRAIN]; otherwise all that train learn.
    #[export]
    schedule: List<AnyDictionary>,
    runner: Option<Rc<Runner>>,
    base: Base<Node>,
}

#[godot_api]
impl LevelsmithTrainer {
    /// A step has failed, and [member running] is now false. What has been learnt is kept: mend the
    /// cause, and set it again.
    #[signal]
    fn failed(message: GString);

    /// How a role is doing in its present mode: `decisions`, `episodes`, and over the last 100
    /// episodes `mean_return` and `mean_length` (NaN before the first). While it trains there are
    /// also `best_return`, `updates`, `dropped` (decisions not learnt from because the worker fell
    /// behind), `is_learning`, `entropy`, `divergence`, `clipped_share` and `explained_variance`.
    #[func]
    fn get_statistics(&mut self, role: StringName) -> VarDictionary {
        let statistics = reported(|| {
            let runner = self.runner()?;
            let (role, agents) = (runner.role(&role)?, &mut *runner.agents.lock());
            let trains = agents.roles()[role].mode == RoleMode::Train;
            let Some(scene) = agents.scene().filter(|_| trains) else {
                let it = &agents.roles()[role];
                return Ok(episodes(it.decisions, it.episodes, it.means()));
            };
            let it = scene.statistics(role)?;
            let mut statistics =
                episodes(it.decisions, it.episodes, [it.mean_return, it.mean_length]);
            statistics.set("best_return", it.best_return);
            statistics.set("updates", it.updates as i64);
            statistics.set("dropped", it.dropped as i64);
            statistics.set("is_learning", it.is_learning);
            statistics.set("entropy", it.entropy);
            statistics.set("divergence", it.divergence);
            statistics.set("clipped_share", it.clipped_share);
            statistics.set("explained_variance", it.explained_variance);
            Ok(statistics)
        });
        statistics.unwrap_or_default()
    }

    /// A role's trained model: the one with the highest mean return so far or, if not `best`, the
    /// latest. Write it with [method ResourceSaver.save], to a path that ends in `.onnx`.
    #[func]
    fn get_policy(
        &mut self,
        role: StringName,
        #[opt(default = true)] best: bool,
    ) -> Option<Gd<LevelsmithPolicy>> {
        reported(|| {
            let runner = self.runner()?;
            let model = runner.trained(runner.role(&role)?, best);
            LevelsmithPolicy::checked(&model.map_err(|it| it.at(format_args!("role \"{role}\"")))?)
        })
    }

    /// Waits for updates under way, then writes the checkpoint and models to [member folder].
    #[func]
    fn save(&mut self) -> Error {
        status(|| self.runner()?.save())
    }

    #[func]
    fn set_time_scale(&mut self, time_scale: f64) {
        if !(0.01..=1000.0).contains(&time_scale) {
            Failure::argument(format!("the time scale cannot be {time_scale}. Use 0.01 to 1000."))
                .report();
            return;
        }
        self.time_scale = time_scale;
        if self.base().is_inside_tree() {
            time_scale::wish(self.base().instance_id(), time_scale);
        }
    }
}

fn episodes(decisions: u64, episodes: u64, [mean_return, mean_length]: [f64; 2]) -> VarDictionary {
    vdict! {
        "decisions" => decisions as i64,
        "episodes" => episodes as i64,
        "mean_return" => mean_return,
        "mean_length" => mean_length,
    }
}

/// The agent's own choice, or else the trainer with which it shares the nearest ancestor.
fn trainer_of(agent: &Gd<LevelsmithAgent>) -> Result<Gd<Node>> {
    if let Some(chosen) = agent.bind().trainer.clone().filter(Gd::is_instance_valid) {
        return Ok(chosen.upcast());
    }
    let trainers = agent.get_tree().get_nodes_in_group(TRAINERS);
    let under = |ancestor: Gd<Node>| {
        let is_under = |it: &Gd<Node>| *it == ancestor || ancestor.is_ancestor_of(it);
        let mut found: Vec<_> = trainers.iter_shared().filter(is_under).collect();
        if found.len() > 1 {
            found.retain(|it| !it.is_queued_for_deletion());
        }
        let depth = |node: &Gd<Node>| node.get_path().get_name_count();
        let least = found.iter().map(depth).min()?;
        found.retain(|it| depth(it) == least);
        Some(found)
    };
    let mut ancestors = std::iter::successors(agent.get_parent(), |node| node.get_parent());
    match ancestors.find_map(under).as_deref() {
        Some([nearest]) => Ok(nearest.clone()),
        _ => Err(Failure::unconfigured("several trainers are as near. Set this agent's trainer.")
            .at(agent.get_path())),
    }
}

impl LevelsmithTrainer {
    fn runner(&mut self) -> Result<Rc<Runner>> {
        if let Some(runner) = &self.runner {
            return Ok(runner.clone());
        }
        let roles = self
            .roles
            .0
            .iter_shared()
            .map(|role| required(role, "role in one of the trainer's slots"));
        let roles = roles.collect::<Result<Vec<_>>>()?;
        if roles.is_empty() {
            return Err(Failure::unconfigured("the trainer has no roles. Add a LevelsmithRole."));
        }
        let mut options = SceneOptions::default();
        (options.seed, options.in_step) = (self.seed as u64, self.in_step);
        options.threads = within(self.threads, 0, 256, "the threads")?;
        options.folder = paths::writable(&self.folder)?;
        paths::keep_from_import(&self.folder, "statistics.csv");
        if self.resume && options.folder.is_some() {
            options.resume = Resume::NewEpisodes;
        }
        let schedule = to_json(&self.schedule.0.to_variant())?;
        let runner = Runner::new(roles, schedule, AgentRules::from_bits(self.rules)?, &options)?;
        Ok(self.runner.insert(Rc::new(runner)).clone())
    }

    /// The node is not borrowed while scripts run, because they may call it.
    fn step(mut this: Gd<Self>) -> Result {
        let runner = this.bind_mut().runner()?;
        let waiting = this.get_tree().get_nodes_in_group(WAITING);
        for agent in waiting.iter_shared().filter_map(|node| node.try_cast().ok()) {
            if trainer_of(&agent)? == this.clone().upcast() {
                runner.enrol(agent)?;
            }
        }
        let runtime = this.bind().runtime.clone();
        runner.step(&runtime)
    }
}

#[godot_api]
impl INode for LevelsmithTrainer {
    fn enter_tree(&mut self) {
        self.base_mut().add_to_group(TRAINERS);
        if self.base().get_physics_process_priority() == 0 {
            self.base_mut().set_physics_process_priority(PHYSICS_PRIORITY);
        }
        self.set_time_scale(self.time_scale);
    }

    fn exit_tree(&mut self) {
        time_scale::wish(self.base().instance_id(), 1.0);
    }

    #[func(gd_self)]
    fn physics_process(mut this: Gd<Self>, _delta: f64) {
        if !this.bind().running {
            return;
        }
        let Err(failure) = Self::step(this.clone()) else { return };
        failure.report();
        if this.is_instance_valid() {
            let mut trainer = this.bind_mut();
            trainer.running = false;
            // With nothing learnt, the settings can be read again once they have been mended.
            let unused = trainer.runner.take_if(|runner| runner.agents.lock().scene().is_none());
            drop(trainer);
            drop(unused);
            this.signals().failed().emit(&failure.message);
        }
    }
}
