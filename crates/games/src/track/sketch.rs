//! A track as flat shapes, which a picture or a page can draw.

use super::file::Track;
use super::piece::Shape;
use super::space::{Frame, Point, add};

pub type Color = [u8; 3];

pub const SKY: Color = [0x20, 0x27, 0x36];
const LOW: Color = [0x3f, 0x8f, 0xd4];
const HIGH: Color = [0xf4, 0xe0, 0x8a];
const SHADOW: Color = [0x17, 0x1c, 0x28];
const OBSTACLE: Color = [0x3c, 0x6b, 0x4a];
const GOAL: Color = [0x5f, 0xe0, 0x8f];
const TRACE: Color = [0xff, 0x6a, 0x45];
const MARGIN: f32 = 10.0;

pub struct Mark {
    pub points: Vec<[f32; 2]>,
    pub color: Color,
    /// A line through the points, and not the area within them.
    pub is_line: bool,
}

fn blend(from: Color, to: Color, share: f32) -> Color {
    [0, 1, 2]
        .map(|at| (f32::from(from[at]) + share * (f32::from(to[at]) - f32::from(from[at]))) as u8)
}

fn span(values: impl Iterator<Item = f32>) -> (f32, f32) {
    values.fold((f32::MAX, f32::MIN), |(least, most), value| (least.min(value), most.max(value)))
}

impl Track {
    /// The pieces' faces, from the lowest up, each coloured by its height.
    fn faces(&self, lowest: f32, highest: f32) -> Vec<(Color, Vec<Point>)> {
        let color =
            |face: &[Point]| blend(LOW, HIGH, (face[0][1] - lowest) / (highest - lowest).max(4.0));
        let mut faces = Vec::new();
        for (piece, outline) in self.pieces().iter().map(|piece| (piece, piece.outline())) {
            if piece.shape == Shape::Road {
                // Each strip overlaps the next, so that no seam shows.
                let strips = outline.windows(6).step_by(2);
                faces.extend(strips.map(|it| vec![it[0], it[2], it[4], it[5], it[3], it[1]]));
            } else {
                faces.push(outline);
            }
        }
        faces.sort_by(|a, b| a[0][1].total_cmp(&b[0][1]));
        faces.into_iter().map(|face| (color(&face), face)).collect()
    }

    /// Back to front, fitted to a page whose `y` runs down. The motorbike's is seen from the side, and
    /// the others from above and aside, turned so that they run to the right.
    #[doc(hidden)]
    pub fn sketch(&self, width: f32, height: f32) -> Vec<Mark> {
        let (pieces, site) = (self.pieces(), &self.course.site);
        let is_flat = !matches!(pieces[0].shape, Shape::Block | Shape::Road);
        let (lowest, highest) =
            span(pieces.iter().flat_map(|piece| piece.outline()).map(|point| point[1]));
        let bearing = Frame::new([0.0; 3], 0.0).bearing(self.course.last().end);
        let view = Frame::new([0.0; 3], if is_flat { 0.0 } else { bearing });
        let mut marks = Vec::new();
        let mut draw = |points: &[Point], color, is_line| {
            let seen =
                points.iter().map(|&point| view.local(point)).map(|[x, y, z]| [x, 0.6 * z - y]);
            marks.push(Mark { points: seen.collect(), color, is_line });
        };
        let ring = |middle: Point, radius: f32| {
            Vec::from_iter((0..=24_u8).map(|step| {
                Frame::new(middle, f32::from(step) * 15_f32.to_radians()).world([radius, 0.0, 0.0])
            }))
        };
        let faces = self.faces(lowest, highest);
        for (_, face) in faces.iter().filter(|_| !is_flat) {
            let shadow = Vec::from_iter(face.iter().map(|&[x, _, z]| [x, lowest - 2.0, z]));
            draw(&shadow, SHADOW, false);
        }
        for &[x, z, radius] in &site.obstacles {
            draw(&ring([x, pieces[self.nearest([x, 0.0, z])].end[1], z], radius), OBSTACLE, false);
        }
        for (color, face) in &faces {
            if pieces[0].shape == Shape::Block {
                let underside = Vec::from_iter(face.iter().map(|&it| add(it, [0.0, -0.5, 0.0])));
                draw(&underside, blend(*color, SHADOW, 0.6), false);
            }
            draw(face, *color, false);
        }
        let radius = if pieces[0].shape == Shape::Road { 25.0 } else { 2.0 };
        site.goals.iter().for_each(|&goal| draw(&ring(goal, radius), GOAL, true));
        self.ride.iter().for_each(|ride| draw(&ride.trace, TRACE, true));

        let [across, down] = [0, 1]
            .map(|axis| span(marks.iter().flat_map(|mark| &mark.points).map(|point| point[axis])));
        let scale = ((width - 2.0 * MARGIN) / (across.1 - across.0))
            .min((height - 2.0 * MARGIN) / (down.1 - down.0));
        for [x, y] in marks.iter_mut().flat_map(|mark| &mut mark.points) {
            *x = width / 2.0 + scale * (*x - (across.0 + across.1) / 2.0);
            *y = height / 2.0 + scale * (*y - (down.0 + down.1) / 2.0);
        }
        marks
    }

    /// The piece that ends nearest to a point, seen from above.
    fn nearest(&self, point: Point) -> usize {
        let away = |at: &usize| super::space::ground_distance(self.pieces()[*at].end, point);
        (0..self.pieces().len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0)
    }
}
