//! `TrackPiece`.

use godot::prelude::*;
use levelsmith::Piece;

/// One piece of a track, in Godot's 3D axes. The motorbike's pieces have a `z` of 0, and `y` is up.
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct TrackPiece {
    /// `block`, `road`, or the motorbike's `rectangle`, `circle`, `square` or `ramp`.
    #[var(no_set)]
    shape: StringName,
    /// Where the way over it begins. For a block, the middle of the block before.
    #[var(no_set)]
    start: Vector3,
    /// Where that way ends. For a block, the middle of its top.
    #[var(no_set)]
    end: Vector3,
    /// In radians: its heading at the end, from `x` towards `z`, so a node's `rotation.y` is minus this.
    /// For the motorbike, its slope at the start.
    #[var(no_set)]
    angle: f32,
    /// Its side, length or diameter.
    #[var(no_set)]
    size: f32,
    /// Points to make its mesh from: the four corners of a block's top; a road's left and right edge in
    /// turn, from its start; or the polygon of a motorbike's platform.
    #[var(no_set)]
    outline: PackedVector3Array,
}

impl TrackPiece {
    pub fn of(piece: &Piece) -> Gd<Self> {
        Gd::from_object(Self {
            shape: piece.shape.name().into(),
            start: Vector3::from_array(piece.start),
            end: Vector3::from_array(piece.end),
            angle: piece.angle,
            size: piece.size,
            outline: piece.outline().into_iter().map(Vector3::from_array).collect(),
        })
    }
}
