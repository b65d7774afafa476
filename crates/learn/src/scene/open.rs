//! Sets a scene up, afresh or from its checkpoint.

use std::{path::Path, sync::Arc, time::Instant};

use base::error::{Error, ErrorKind, Result, quoted};
use base::random::Random;
use base::threads::thread_count;
use nn::kernel::Kernel;

use super::actor::Actor;
use super::description::{self, Description, RolePlan, Turn};
use super::hooks::{Part, Scene};
use super::log::Log;
use super::options::{Resume, SceneOptions};
use super::updater::{FORMAT, RoleLearner, Saved, Snapshot, Updater, Workspace, checkpoint_in};
use crate::{checkpoint, learners, lock::Lock, pool::Pool};

impl Scene {
    /// Starts a scene from its description, which `docs/scenes.md` defines.
    pub fn open(description: impl AsRef<[u8]>, options: &SceneOptions) -> Result<Self> {
        let description = description::parse(description.as_ref())?;
        let lock = options.folder.as_deref().map(lock).transpose()?;
        let path = options.folder.as_deref().map(checkpoint_in);
        if path.is_none() && options.resume != Resume::No {
            return Err(Error::argument(
                "there is nothing to resume from. Give the scene's folder.",
            ));
        }
        // A worker leaves a core for the game.
        let spare = usize::from(options.threads == 0 && !options.in_step);
        let pool = Pool::new((thread_count(options.threads) - spare).max(1))?;
        let saved = path.as_deref().map_or(Ok(None), |path| FORMAT.read(path));
        let scene = saved.and_then(|saved| Self::new(description, options, saved, Some(pool)));
        let mut scene = scene.map_err(|error| path.iter().fold(error, Error::in_file))?;
        scene._lock = lock;
        Ok(scene)
    }

    /// For a built-in game, within a training run and on its threads. It goes on from any
    /// [`Scene::snapshot`], in mid-episode if the game has kept its episodes.
    #[doc(hidden)]
    pub fn in_run(
        description: &Description,
        seed: u64,
        saved: Option<Snapshot>,
        has_episodes: bool,
    ) -> Result<Self> {
        let resume = if has_episodes { Resume::MidEpisode } else { Resume::NewEpisodes };
        let options = SceneOptions { seed, in_step: true, resume, ..SceneOptions::default() };
        let saved = saved.map(|it| checkpoint::parse(&it.0)).transpose()?;
        Self::new(description.clone(), &options, saved, None)
    }

    fn new(
        description: Description,
        options: &SceneOptions,
        saved: Option<Saved>,
        pool: Option<Pool>,
    ) -> Result<Self> {
        let mut random = Random::new(options.seed);
        let begin = |plan: RolePlan| {
            let (settings, kernel) = (plan.settings.clone(), Kernel::detect().fused());
            let (discount, returns) = (settings.discount, Default::default());
            let learner = learners::new(&plan.spaces(), settings, kernel, random.fork());
            let actor = Actor::new(Arc::new(plan), learner.policy().clone(), random.fork());
            (actor, RoleLearner { learner, returns, discount })
        };
        let (mut actors, mut learners): (Vec<_>, Vec<_>) =
            description.roles.into_iter().map(begin).unzip();
        let turn = saved.map(|saved| restore(saved, options.resume, &mut actors, &mut learners));
        let turn = turn.transpose()?.unwrap_or_default();
        let files = options.folder.as_ref().map(|folder| (folder.clone(), Log::new(folder)));
        let part = |actor: Actor| Part {
            scratch: actor.scratch(),
            actor,
            is_updating: false,
            done: None,
            waiting: None,
        };
        let mut scene = Self {
            parts: actors.into_iter().map(part).collect(),
            schedule: description.schedule,
            turn,
            updater: Updater::new(Workspace { learners, files, pool }, options.in_step)?,
            saved_at: options.folder.as_ref().map(|_| Instant::now()),
            trouble: None,
            _lock: None,
        };
        scene.follow_schedule();
        Ok(scene)
    }
}

fn lock(folder: &Path) -> Result<Lock> {
    if folder.as_os_str().is_empty() {
        return Err(Error::argument("the folder's name is empty. Give a path, or no folder."));
    }
    let refused = |message: String| Error::new(ErrorKind::Io, message).in_file(folder);
    let taken =
        std::fs::create_dir_all(folder).and_then(|()| Lock::take(&folder.join("scene.lock")));
    match taken {
        Ok(Some(lock)) => Ok(lock),
        Ok(None) => Err(refused("another scene has this folder open. Free that one first.".into())),
        Err(error) => Err(refused(format!("cannot write there: {error}. Choose another folder."))),
    }
}

fn restore(
    saved: Saved,
    resume: Resume,
    actors: &mut [Actor],
    learners: &mut [RoleLearner],
) -> Result<Turn> {
    if resume == Resume::No {
        return Err(Error::argument(
            "a scene has been saved here. Resume it, or choose another folder.",
        ));
    }
    if saved.roles.len() != actors.len() {
        let (old, new) = (saved.roles.len(), actors.len());
        return Err(checkpoint::unusable(&format!("the checkpoint has {old} roles, not {new}")));
    }
    for (((plan, state, (learnt, returns)), actor), own) in
        saved.roles.into_iter().zip(actors).zip(learners)
    {
        // Rates and the like may change between runs; what shapes the networks may not.
        let shape = |plan: &RolePlan| {
            let role = &plan.role;
            let observations: Vec<_> =
                role.observations.iter().map(|it| (&it.name, &it.shape)).collect();
            [
                ("name", quoted(&role.name)),
                ("observations", format!("{observations:?}")),
                ("branches", format!("{:?}", role.actions.branches)),
                ("continuous", role.actions.continuous.to_string()),
                ("normalise", plan.is_normalised.to_string()),
                ("hidden", format!("{:?}", plan.settings.hidden)),
                ("convolutions", format!("{:?}", plan.settings.convolutions)),
                ("algorithm", plan.settings.algorithm.name().to_owned()),
                ("population", plan.settings.breeding.population.to_string()),
            ]
        };
        if let Some(((key, old), (_, new))) =
            shape(&plan).into_iter().zip(shape(&actor.plan)).find(|(old, new)| old != new)
        {
            let cause = format!("the role {} had {key} {old}, not {new}", quoted(&plan.role.name));
            return Err(checkpoint::unusable(&cause));
        }
        own.returns = returns;
        actor.restore(state).and(own.learner.restore(learnt)).ok_or_else(checkpoint::damaged)?;
        if resume == Resume::NewEpisodes {
            actor.state.forced = None;
            actor.state.dials.held.clear();
            actor.state.agents.ids().into_iter().for_each(|agent| actor.remove(agent));
        }
    }
    Ok(saved.turn)
}
