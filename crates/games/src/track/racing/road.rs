//! The surface of one segment: an arc whose slope and bank blend from those of the segment before.

use crate::track::piece::Piece;
use crate::track::space::{Point, length};

pub const HALF_WIDTH: f32 = 4.5;
/// The bank for each unit of curvature: 12 degrees in the generator's tightest bend.
const BANKING: f32 = 8.0;
/// An arc of less curvature is a line, which also keeps from dividing by nothing.
const STRAIGHT: f32 = 1e-4;

#[derive(Clone, Copy)]
pub struct Road<'a>(pub &'a Piece);

/// The surface at a point.
pub struct Surface {
    pub height: f32,
    /// Its rise for each metre along the road, and for each to the right.
    pub slope: (f32, f32),
}

impl Road<'_> {
    fn curvature(self) -> f32 {
        self.0.segment.values[1].to_radians() / self.0.size
    }

    /// The slope and the bank at its end.
    pub fn exit(self) -> (f32, f32) {
        (self.0.segment.values[2] / self.0.size, BANKING * self.curvature())
    }

    pub fn heading(self, along: f32) -> f32 {
        self.0.angle - self.curvature() * (self.0.size - along)
    }

    pub fn surface(self, along: f32, right: f32) -> Surface {
        let (Piece { start, size, entry, .. }, exit) = (*self.0, self.exit());
        let (share, kink) = ((along / size).clamp(0.0, 1.0), entry.0 - exit.0);
        let bank = entry.1 + (exit.1 - entry.1) * share;
        // A cubic that leaves with the old slope, and joins the straight line to the end.
        let rise = exit.0 * along + kink * along * (1.0 - share) * (1.0 - share);
        let slope = exit.0 + kink * (1.0 - share) * (1.0 - 3.0 * share);
        Surface { height: start[1] + rise - bank * right, slope: (slope, -bank) }
    }

    pub fn point(self, along: f32, right: f32) -> Point {
        let (curvature, mut local) = (self.curvature(), [along, 0.0, right]);
        if curvature.abs() >= STRAIGHT {
            let ((sin, cos), radius) = (libm::sincosf(curvature * along), 1.0 / curvature);
            local = [(radius - right) * sin, 0.0, radius - (radius - right) * cos];
        }
        let [x, _, z] = self.0.frame.world(local);
        [x, self.surface(along, right).height, z]
    }

    /// How far along the segment a point is, and how far right of its middle.
    pub fn locate(self, point: Point) -> (f32, f32) {
        let (curvature, [forward, _, right]) = (self.curvature(), self.0.frame.local(point));
        if curvature.abs() < STRAIGHT {
            return (forward, right);
        }
        let (across, inward) = (curvature * forward, 1.0 - curvature * right);
        (libm::atan2f(across, inward) / curvature, (1.0 - length(across, inward)) / curvature)
    }
}
