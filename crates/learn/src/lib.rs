//! Learning. It sees only experience: nothing here knows what a game is about.

pub mod agents;
#[cfg(feature = "train")]
pub mod checkpoint;
#[cfg(feature = "train")]
pub mod curriculum;
#[cfg(feature = "train")]
pub mod dispatch;
#[cfg(feature = "train")]
mod dqn;
pub mod environment;
#[cfg(feature = "train")]
pub mod evolution;
#[cfg(feature = "train")]
pub mod experience;
#[cfg(feature = "train")]
pub mod exploration;
#[cfg(feature = "train")]
pub mod fit;
#[cfg(feature = "train")]
pub mod learner;
#[cfg(feature = "train")]
pub mod learners;
#[cfg(feature = "train")]
mod lock;
#[cfg(feature = "train")]
pub mod objective;
#[cfg(feature = "train")]
pub mod pool;
#[cfg(feature = "train")]
pub mod ppo;
#[cfg(feature = "train")]
pub mod rollout;
#[cfg(feature = "train")]
pub mod run;
#[cfg(feature = "train")]
pub mod scene;
#[cfg(feature = "train")]
pub mod settings;
#[cfg(feature = "train")]
pub mod v1;
