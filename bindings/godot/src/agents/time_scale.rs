//! Runs the game faster or slower, with physics steps of the same length.

use godot::classes::Engine;
use godot::prelude::*;

/// The engine's settings as they were. Dropping it puts them back.
pub struct TimeScale {
    scale: f64,
    ticks_per_second: i32,
    steps_per_frame: i32,
}

impl TimeScale {
    pub fn take_over() -> Self {
        let engine = Engine::singleton();
        Self {
            scale: engine.get_time_scale(),
            ticks_per_second: engine.get_physics_ticks_per_second(),
            steps_per_frame: engine.get_max_physics_steps_per_frame(),
        }
    }

    /// Godot's own time scale lengthens each step, which would change what agents learn. More steps
    /// a second make up for that.
    pub fn set(&self, factor: f64) {
        let mut engine = Engine::singleton();
        let ticks = (f64::from(self.ticks_per_second) * factor).round().max(1.0);
        engine.set_physics_ticks_per_second(ticks as i32);
        engine.set_time_scale(self.scale * ticks / f64::from(self.ticks_per_second));
        // Twice what 60 frames a second need, so that a scale too high for the CPU leaves the game usable.
        engine.set_max_physics_steps_per_frame(
            self.steps_per_frame.max((ticks / 30.0).ceil() as i32),
        );
    }
}

impl Drop for TimeScale {
    fn drop(&mut self) {
        self.set(1.0);
        Engine::singleton().set_max_physics_steps_per_frame(self.steps_per_frame);
    }
}
