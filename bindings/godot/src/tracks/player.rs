//! `TrackPlayer`.

use godot::prelude::*;
use levelsmith::Player;

/// The state of whoever is on a track. Angles are in radians.
#[derive(GodotClass)]
#[class(init, tool)]
pub struct TrackPlayer {
    /// The runner's feet, the ground under the car, or the middle of the bike's frame.
    #[var]
    position: Vector3,
    /// Per second.
    #[var]
    velocity: Vector3,
    /// From `x` towards `z`.
    #[var]
    heading: f32,
    /// Positive with the front raised.
    #[var]
    pitch: f32,
    /// Positive with the right side lowered.
    #[var]
    roll: f32,
    /// How fast the car's heading or the bike's pitch changes.
    #[var]
    spin: f32,
    /// Whether the bike's rider sits forward.
    #[var]
    leans_forward: bool,
    /// Whether it touches the track.
    #[var]
    is_grounded: bool,
    /// The `x`, `y` and angle of the bike's rear wheel, then of its front wheel.
    #[var]
    wheels: PackedVector3Array,
}

impl TrackPlayer {
    pub fn of(player: Player) -> Gd<Self> {
        let Player { heading, pitch, roll, spin, leans_forward, is_grounded, .. } = player;
        let [position, velocity] = [player.position, player.velocity].map(Vector3::from_array);
        let wheels = player.wheels.map(Vector3::from_array).into();
        Gd::from_object(Self {
            position,
            velocity,
            heading,
            pitch,
            roll,
            spin,
            leans_forward,
            is_grounded,
            wheels,
        })
    }

    pub fn state(&self) -> Player {
        let mut player = Player::default();
        (player.position, player.velocity) = (self.position.to_array(), self.velocity.to_array());
        (player.heading, player.pitch, player.roll, player.spin) =
            (self.heading, self.pitch, self.roll, self.spin);
        (player.leans_forward, player.is_grounded) = (self.leans_forward, self.is_grounded);
        player
    }
}
