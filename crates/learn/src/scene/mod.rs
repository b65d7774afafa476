//! Training hooks: the host owns the simulation, and the library learns.

mod actor;
mod adversary;
mod agents;
mod breeder;
mod description;
mod dials;
mod episodes;
mod hooks;
mod log;
mod open;
mod options;
mod pending;
mod play;
mod returns;
mod rewards;
mod updater;
pub mod v1;
pub mod variety;

pub use description::{Description, Phase, RolePlan};
pub use hooks::Scene;
pub use options::{Decisions, Resume, RoleStatistics, SceneOptions};
pub use pending::Pending;
pub use play::Playing;
pub use updater::Snapshot;
