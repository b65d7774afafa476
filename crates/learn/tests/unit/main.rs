//! The parts of learning, each by itself.

mod curriculum;
mod diagnostics;
mod dispatch;
mod evolution;
mod experience;
mod exploration;
mod objective;
mod run;
