//! How to train a dungeon's solver. `docs/dungeon.md` has the keys.

use base::error::{Error, ErrorKind, Result};
use base::json::{self, Node};
use base::text;
use learn::scene::{Description, RolePlan};
use learn::settings;
use nn::actions::ActionSpace;
use serde::{Deserialize, Serialize};

use crate::dungeon::game::DungeonAction;
use crate::dungeon::maze::Maze;
use crate::dungeon::solver::ROLE;
use crate::dungeon::terms::{self, Terms};

const VERSION: usize = 1;
const KEYS: [&str; 8] = [
    "version",
    "steps",
    "levels",
    "unseen",
    "difficulty",
    "curriculum",
    "prioritise",
    "update_every",
];
/// Bounds the memory of a set of levels.
const MOST_CELLS: usize = 1 << 28;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    /// The scene, of one role.
    pub description: Description,
    /// The default budget.
    pub steps: u64,
    pub terms: Terms,
    /// The sizes of the training set and the test set.
    pub levels: usize,
    pub unseen: usize,
    /// The least and the greatest.
    pub difficulty: (f64, f64),
    pub has_curriculum: bool,
    pub is_prioritised: bool,
}

impl Recipe {
    pub fn new(given: Option<&[u8]>) -> Result<Self> {
        let text = text::decode_settings(given.unwrap_or(br#"{"version": 1}"#), "recipe")?;
        if !text.contains('{') {
            return Err(Error::argument(
                "the dungeon has no presets. Give a recipe's file, or its keys.",
            ));
        }
        Self::read(&text).map_err(|error| error.at("the recipe"))
    }

    fn read(text: &str) -> Result<Self> {
        let tree = json::parse(text)?;
        let file = Node::root(text, &tree, "recipe")
            .file(VERSION, &[&KEYS[..], &terms::KEYS, &settings::KEYS].concat())?;
        let terms = Terms::read(&file)?;
        Maze::default().plan(terms.size())?;
        let actions = ActionSpace::one_of(DungeonAction::ALL.len());
        let mut plan = RolePlan::new(ROLE, terms.sight.observations(terms.size()), actions);
        (plan.is_normalised, plan.settings.discount) = (false, 0.95);
        plan.read_learning(&file)?;
        let plan = plan.checked().map_err(|cause| Error::new(ErrorKind::Problem, cause))?;
        let description = Description { roles: vec![plan], schedule: Vec::new() };

        let difficulty = |node: Node| {
            let ends = node.list(2..=2).unwrap_or_else(|_| vec![node; 2]);
            let (one, other) = (ends[0].number(0.0..=1.0)?, ends[1].number(0.0..=1.0)?);
            Ok((one.min(other), one.max(other)))
        };
        let most = (MOST_CELLS / terms.size().cells()).min(100_000);
        let count = |key, usual: usize| {
            Ok(file.read(key, |it| it.whole(1..=most))?.unwrap_or(usual.min(most)))
        };
        Ok(Self {
            description,
            steps: file.read("steps", |it| it.whole(1..=u32::MAX as usize))?.unwrap_or(3_000_000)
                as u64,
            terms,
            levels: count("levels", 8000)?,
            unseen: count("unseen", 1000)?,
            difficulty: file.read("difficulty", difficulty)?.unwrap_or((0.0, 1.0)),
            has_curriculum: file.read("curriculum", Node::boolean)?.unwrap_or(false),
            is_prioritised: file.read("prioritise", Node::boolean)?.unwrap_or(false),
        })
    }
}
