//! The one training run. A kind of content supplies a [`Trainer`], and gets the rest from here.

mod files;
mod job;
mod options;
mod trainer;
mod training;

pub use job::Job;
pub use options::{Budget, TrainOptions};
pub use trainer::{Clock, Models, Progress, TRIAL_PERIOD, Trainer, Trial};
pub use training::{Record, Run};
