//! Sets a scene up, afresh or from its checkpoint.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::actor::Actor;
use super::backstage::{Backstage, Crew, SIGNATURE, Saved, checkpoint_in};
use super::description::RolePlan;
use super::learner::Learner;
use super::log::Log;
use super::{Part, Resume, Scene, SceneOptions, Turn, description};
use crate::checkpoint;
use crate::pool::Pool;
use base::error::{Error, ErrorKind, Result, quoted};
use base::random::Random;
use base::threads::thread_count;

impl Scene {
    /// Starts a scene from its description, which `docs/scenes.md` defines.
    pub fn open(description: impl AsRef<[u8]>, options: &SceneOptions) -> Result<Self> {
        Self::open_from(description.as_ref(), options, None)
    }

    /// For a built-in game, which goes on with new episodes from any [`Scene::snapshot`].
    #[doc(hidden)]
    pub fn in_step(
        description: &str,
        seed: u64,
        threads: usize,
        saved: Option<Saved>,
    ) -> Result<Self> {
        let options = SceneOptions { seed, in_step: true, threads, ..SceneOptions::default() };
        Self::open_from(description.as_bytes(), &options, saved)
    }

    fn open_from(description: &[u8], options: &SceneOptions, saved: Option<Saved>) -> Result<Self> {
        let (description, mut random) =
            (description::parse(description)?, Random::new(options.seed));
        let begin = |plan| {
            let plan: Arc<_> = Arc::new(plan);
            let learner = Learner::new(Arc::clone(&plan), random.fork(), !options.in_step);
            (Actor::new(plan, learner.policy().clone(), random.fork()), learner)
        };
        let (mut actors, mut learners): (Vec<_>, Vec<_>) =
            description.roles.into_iter().map(begin).unzip();
        let lock = options.folder.as_deref().map(lock).transpose()?;
        let turn = match (options.folder.as_deref().map(checkpoint_in), options.resume) {
            (None, Resume::No) => saved.map_or(Ok(Turn::default()), |it| {
                restore(it, Resume::NewEpisodes, &mut actors, &mut learners)
            })?,
            (None, _) => {
                return Err(Error::argument(
                    "there is nothing to resume from. Give the scene's folder.",
                ));
            }
            (Some(path), resume) => {
                let saved = checkpoint::read(SIGNATURE, &path);
                let turn = saved.and_then(|it| {
                    it.map(|it| restore(it, resume, &mut actors, &mut learners)).transpose()
                });
                turn.map_err(|error| error.in_file(&path))?.unwrap_or_default()
            }
        };
        let files = options.folder.as_ref().map(|folder| (folder.clone(), Log::new(folder)));
        // A worker leaves a core for the game.
        let spare = usize::from(options.threads == 0 && !options.in_step);
        let pool = Pool::new((thread_count(options.threads) - spare).max(1))?;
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
            backstage: Backstage::new(Crew { learners, files, pool }, options.in_step)?,
            saved_at: options.folder.as_ref().map(|_| Instant::now()),
            trouble: None,
            _lock: lock,
        };
        scene.follow_schedule();
        Ok(scene)
    }
}

/// Keeps any other scene, in this process or another, from saving over this one.
fn lock(folder: &Path) -> Result<File> {
    if folder.as_os_str().is_empty() {
        return Err(Error::argument("the folder's name is empty. Give a path, or no folder."));
    }
    let refused = |message: String| Error::new(ErrorKind::Io, message).in_file(folder);
    let file =
        std::fs::create_dir_all(folder).and_then(|()| File::create(folder.join("scene.lock")));
    let file = file
        .map_err(|error| refused(format!("cannot write there: {error}. Choose another folder.")))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            Err(refused("another scene has this folder open. Free that one first.".to_owned()))
        }
        // Some file systems have no locks, which is no reason not to train.
        _ => Ok(file),
    }
}

fn restore(
    saved: Saved,
    resume: Resume,
    actors: &mut [Actor],
    learners: &mut [Learner],
) -> Result<Turn> {
    if resume == Resume::No {
        return Err(Error::argument(
            "a scene has been saved here. Resume it, or choose another folder.",
        ));
    }
    if saved.roles.len() != actors.len() {
        return Err(checkpoint::unusable(&format!(
            "the checkpoint has {} roles, not {}",
            saved.roles.len(),
            actors.len()
        )));
    }
    for (((plan, state, learnt), actor), learner) in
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
            let name = quoted(&plan.role.name);
            return Err(checkpoint::unusable(&format!(
                "the role {name} had {key} {old}, not {new}"
            )));
        }
        actor.restore(state).and(learner.restore(learnt)).ok_or_else(checkpoint::damaged)?;
        if resume == Resume::NewEpisodes {
            actor.state.forced = None;
            actor.state.dials.held.clear();
            actor.state.cast.ids().into_iter().for_each(|agent| actor.remove(agent));
        }
    }
    Ok(saved.turn)
}
