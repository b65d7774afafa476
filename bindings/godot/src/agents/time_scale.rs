//! Runs the game faster or slower, with physics steps of the same length.

use godot::classes::Engine;
use godot::prelude::*;
use parking_lot::Mutex;

/// The engine's settings before any trainer changed them.
#[derive(Clone, Copy)]
struct Settings {
    scale: f64,
    ticks_per_second: i32,
    steps_per_frame: i32,
}

/// What each trainer asks for. There is one engine, so the latest wish holds.
type Wishes = Vec<(InstanceId, f64)>;
static CLOCK: Mutex<(Option<Settings>, Wishes)> = Mutex::new((None, Vec::new()));

/// A factor of 1 withdraws the trainer's wish. With none left, the settings are as they were.
pub fn wish(trainer: InstanceId, factor: f64) {
    let ((first, wishes), engine) = (&mut *CLOCK.lock(), Engine::singleton());
    wishes.retain(|wish| wish.0 != trainer);
    wishes.extend((factor != 1.0).then_some((trainer, factor)));
    let Some(&(_, factor)) = wishes.last() else {
        return first.take().into_iter().for_each(apply);
    };
    let first = *first.get_or_insert_with(|| Settings {
        scale: engine.get_time_scale(),
        ticks_per_second: engine.get_physics_ticks_per_second(),
        steps_per_frame: engine.get_max_physics_steps_per_frame(),
    });
    // Godot's own time scale lengthens each step, which would change what agents learn. More steps
    // a second make up for that.
    let ticks = (f64::from(first.ticks_per_second) * factor).round().max(1.0);
    apply(Settings {
        scale: first.scale * ticks / f64::from(first.ticks_per_second),
        ticks_per_second: ticks as i32,
        // Enough for 30 frames a second, so that a scale too high for the CPU leaves the game usable.
        steps_per_frame: first.steps_per_frame.max((ticks / 30.0).ceil() as i32),
    });
}

fn apply(settings: Settings) {
    let mut engine = Engine::singleton();
    engine.set_time_scale(settings.scale);
    engine.set_physics_ticks_per_second(settings.ticks_per_second);
    engine.set_max_physics_steps_per_frame(settings.steps_per_frame);
}
