//! The dungeon solver's part in a training run: its levels, its curriculum and its games.

use base::{error::Result, random::Random};
use generate::Generator;
use learn::checkpoint;
use learn::curriculum::{Curriculum, LAST_STAGE, Priorities};
use learn::dispatch::Stop;
use learn::environment::{Action, Environment};
use learn::run::{Budget, Clock, Models, Progress, TrainOptions, Trainer, Trial};
use learn::scene::{Playing, Scene, Snapshot};
use level::grid::Level;
use serde::{Deserialize, Serialize};

use super::{levels, recipe::Recipe};
use crate::dungeon::environment::Crawl;
use crate::dungeon::solver::DungeonSolver;
use crate::environment::{Described, LevelSeeds};

const GAMES: usize = 64;
/// The cells of the unseen levels that a trial plays, which is 200 levels at the usual size.
const TRIAL_CELLS: usize = 200 * 225;

#[derive(Serialize, Deserialize)]
pub struct State {
    recipe: Recipe,
    curriculum: Curriculum,
    priorities: Priorities,
    /// One for each game. Version 1 kept none.
    #[serde(default)]
    episodes: Vec<Episode>,
    /// The share of unseen levels that were finished in the latest trial.
    unseen: Option<f32>,
}

/// How a game under way began.
#[derive(Default, Serialize, Deserialize)]
struct Episode {
    /// The curriculum's stage, and the level's place in that stage's set.
    stage: u32,
    level: usize,
    tiles: Vec<u8>,
    seed: u64,
    shortest_way: u32,
    /// Those so far, as of the last save.
    actions: Vec<u8>,
}

/// Chooses the level of each episode.
struct Teacher {
    state: State,
    seed: u64,
    levels: Vec<Level>,
    unseen: Vec<Level>,
}

impl Teacher {
    fn make_levels(&mut self) -> Result<()> {
        let State { recipe, curriculum, .. } = &self.state;
        levels::training(recipe, self.seed, curriculum.stage, &self.unseen)
            .map(|it| self.levels = it)
    }

    fn begin(&mut self, index: usize, crawl: &mut Crawl, random: &mut Random) -> Result<()> {
        let State { recipe, priorities, curriculum, episodes, .. } = &mut self.state;
        let count = self.levels.len();
        let level = match recipe.is_prioritised {
            true => priorities.draw(count, random),
            false => random.below(count),
        };
        let (stage, seed, tiles) =
            (curriculum.stage, random.seed(), self.levels[level].tiles.clone());
        crawl.start(&self.levels[level], seed)?;
        let shortest_way = crawl.game.shortest_way();
        episodes[index] = Episode { stage, level, tiles, seed, shortest_way, actions: Vec::new() };
        Ok(())
    }

    /// Takes note of a game that is over.
    fn count(&mut self, index: usize, crawl: &Crawl) -> Result<()> {
        let State { recipe, priorities, curriculum, episodes, .. } = &mut self.state;
        let (episode, has_won) = (&episodes[index], crawl.has_succeeded());
        if episode.stage != curriculum.stage {
            return Ok(());
        }
        if recipe.is_prioritised {
            let thrift = episode.shortest_way as f32 / crawl.game.steps() as f32;
            priorities.note(episode.level, 1.0 - if has_won { thrift } else { 0.0 });
        }
        if curriculum.count(has_won) {
            *priorities = Priorities::default();
            self.make_levels()?;
        }
        Ok(())
    }
}

pub struct DungeonTrainer {
    teacher: Teacher,
    random: Random,
    scene: Scene,
    playing: Playing<Crawl>,
}

impl DungeonTrainer {
    pub fn new(
        generator: &Generator,
        recipe: Recipe,
        options: &TrainOptions,
        seed: u64,
        saved: Option<(State, Random, Snapshot)>,
    ) -> Result<Self> {
        let (state, mut random, scene) = match saved {
            Some((state, random, scene)) => {
                options.require_recipe(&recipe, &state.recipe)?;
                (state, random, Some(scene))
            }
            None => {
                let curriculum =
                    Curriculum::starting_at(if recipe.has_curriculum { 0 } else { LAST_STAGE });
                let (priorities, episodes, unseen) = Default::default();
                let state = State { recipe, curriculum, priorities, episodes, unseen };
                (state, Random::new(!seed), None)
            }
        };
        let (terms, has_episodes) = (state.recipe.terms, state.episodes.len() == GAMES);
        let scene = Scene::in_run(&state.recipe.description, seed, scene, has_episodes)?;
        let mut teacher =
            Teacher { unseen: levels::unseen(&state.recipe)?, state, seed, levels: Vec::new() };
        teacher.make_levels()?;
        teacher.state.episodes.resize_with(GAMES, Episode::default);
        let mut games = vec![Crawl::new(terms, generator.clone(), LevelSeeds::default())?; GAMES];
        for (index, crawl) in games.iter_mut().enumerate() {
            if !has_episodes {
                teacher.begin(index, crawl, &mut random)?;
                continue;
            }
            let Episode { tiles, seed, actions, .. } = &teacher.state.episodes[index];
            let level = Level::new(terms.size().width, terms.size().height, tiles.clone())?;
            crawl.start(&level, *seed)?;
            for &action in actions {
                crawl.act(Action { discrete: &[action.into()], continuous: &[] }, &mut random)?;
            }
        }
        Ok(Self { teacher, random, scene, playing: Playing::new(games) })
    }
}

impl Trainer for DungeonTrainer {
    fn default_budget(&self) -> Budget {
        Budget::Steps(self.teacher.state.recipe.steps)
    }

    fn advance(&mut self, clock: &Clock, _: Stop) -> Result<Option<u64>> {
        self.scene.set_done(0, clock.spent() as f32);
        self.playing.step(&mut self.scene, &mut self.random, |index, crawl, random| {
            self.teacher.count(index, crawl)?;
            self.teacher.begin(index, crawl, random)
        })?;
        Ok(Some(GAMES as u64))
    }

    fn generation(&self) -> Option<u64> {
        self.scene.generation(0)
    }

    /// No model is chosen by it, or the unseen levels would no longer be a fair test.
    fn trial(&mut self, _: &Clock, _: Stop) -> Result<Option<Trial>> {
        let Teacher { state, unseen, .. } = &mut self.teacher;
        let model = self.scene.export(0, false)?;
        let count =
            (TRIAL_CELLS / state.recipe.terms.size().cells()).clamp(1, unseen.len().min(200));
        let test = DungeonSolver::from_bytes(model)?.playtest_on(1, &unseen[..count], 1, 0)?;
        state.unseen = Some(test.success_rate() as f32);
        Ok(Some(Trial::default()))
    }

    fn models(&mut self, _: &Clock) -> Result<Models> {
        Ok(base::with_defaults!(Models { solver: Some(self.scene.export(0, false)?) }))
    }

    fn report(&self, progress: &mut Progress) {
        let State { curriculum, unseen, .. } = &self.teacher.state;
        (progress.stage, progress.success, progress.unseen) =
            (Some(curriculum.stage), curriculum.success(), *unseen);
        self.scene.report(0, progress);
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        for (episode, crawl) in self.teacher.state.episodes.iter_mut().zip(&self.playing.games) {
            episode.actions.clone_from(&crawl.actions);
        }
        checkpoint::body(&(&self.teacher.state, &self.random, self.scene.snapshot()?))
    }
}
