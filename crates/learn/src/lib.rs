//! Learning. It sees only experience: nothing here knows what a game is about.

pub mod agents;
#[cfg(feature = "train")]
pub mod checkpoint;
#[cfg(all(test, feature = "train"))]
mod diagnostics;
#[cfg(feature = "train")]
pub mod dispatch;
#[cfg(feature = "train")]
pub mod dqn;
#[cfg(feature = "train")]
pub mod evolution;
#[cfg(feature = "train")]
pub mod experience;
#[cfg(feature = "train")]
mod exploration;
#[cfg(feature = "train")]
pub mod fit;
pub mod game;
#[cfg(feature = "train")]
mod objective;
#[cfg(feature = "train")]
pub mod pool;
#[cfg(feature = "train")]
pub mod ppo;
#[cfg(feature = "train")]
pub mod rollout;
#[cfg(feature = "train")]
pub mod scene;
#[cfg(feature = "train")]
pub mod settings;
#[cfg(feature = "train")]
pub mod syllabus;
