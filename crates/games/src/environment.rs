//! What a game adds to an [`Environment`] so that a learner that is not ours can use it.

use base::{error::Result, json::Fields, random::Random};
use generate::Generator;
use learn::environment::Environment;
use level::{grid::Level, problem::Problem};
use model::policy::Observation;

/// The pixels along the longer side of a game's picture.
#[cfg(feature = "pictures")]
pub const PICTURE_SIDE: usize = 512;

pub trait Described: Environment {
    /// The named parts of its observation.
    fn observations(&self) -> Vec<Observation> {
        vec![Observation::new("observation", vec![self.spaces().observation.width()])]
    }

    /// Observations are held within this, either way.
    fn bound(&self) -> f32 {
        10.0
    }

    /// For an episode that has ended.
    fn has_succeeded(&self) -> bool;

    fn view(&self) -> Box<dyn View + '_>;
}

/// A game as it stands.
pub trait View {
    fn text(&self) -> Result<String>;

    /// The pixels in a row, and all the pixels.
    #[cfg(feature = "pictures")]
    fn draw(&self) -> Result<(usize, Vec<u8>)>;
}

impl View for (&Problem, Level) {
    fn text(&self) -> Result<String> {
        Ok(self.0.rows(&self.1)?.join("\n"))
    }

    #[cfg(feature = "pictures")]
    fn draw(&self) -> Result<(usize, Vec<u8>)> {
        let (problem, level) = self;
        let cell = (PICTURE_SIDE / level.width().max(level.height())).clamp(4, 32);
        Ok((cell * level.width(), formats::picture::draw(problem, level, cell)?))
    }
}

/// Makes copies of one game.
pub type Maker = Box<dyn Fn() -> Result<Box<dyn Described>>>;

/// The generator with the `controls` of some options.
pub fn controlled(generator: Generator, options: &Fields) -> Result<Generator> {
    let controls = options.read("controls", |it| it.entries(64))?.unwrap_or_default();
    controls.into_iter().try_fold(generator, |generator, node| match node.as_text() {
        Some(word) => generator.with_choice(node.key, word),
        None => generator.with_control(node.key, node.number(-1e18..=1e18)?),
    })
}

/// The seeds that levels are drawn from: `levels` of them from `first_level` on, or any.
#[derive(Clone, Copy, Default)]
pub struct LevelSeeds(u64, Option<usize>);

impl LevelSeeds {
    pub const KEYS: [&str; 2] = ["levels", "first_level"];

    pub fn read(options: &Fields) -> Result<Self> {
        let first = options.read("first_level", |it| it.whole(0..=u32::MAX as usize))?;
        let count = options.read("levels", |it| it.whole(1..=u32::MAX as usize))?;
        Ok(Self(first.unwrap_or(0) as u64, count))
    }

    pub fn draw(self, random: &mut Random) -> u64 {
        self.1.map(|count| self.0 + random.below(count) as u64).unwrap_or_else(|| random.seed())
    }
}
