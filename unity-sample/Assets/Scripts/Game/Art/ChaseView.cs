using System;
using Levelsmith;

namespace TowerDefense
{
    /// <summary>A camera behind and above the runner, which turns points of the track into pixels.</summary>
    sealed class ChaseView
    {
        const float Behind = 13, Above = 10, Tilt = 0.5f, FocalLength = 760;
        /// <summary>The share of the way to the runner that it goes in a second, were it not to slow.</summary>
        const float Eagerness = 5;

        TrackPoint focus;
        float heading;

        public static float Turn(float from, float to) => (float)Math.IEEERemainder(to - from, 2 * Math.PI);

        public static TrackPoint Between(TrackPoint from, TrackPoint to, float share) => new TrackPoint(
            from.X + (to.X - from.X) * share, from.Y + (to.Y - from.Y) * share, from.Z + (to.Z - from.Z) * share);

        public void Follow(TrackPoint position, float facing, float seconds)
        {
            float share = 1 - (float)Math.Exp(-Eagerness * seconds);
            focus = Between(focus, position, share);
            heading += Turn(heading, facing) * share / 2;
        }

        /// <summary>How far in front of the camera a point is.</summary>
        public float Depth(TrackPoint point) => Seen(point).X;

        /// <summary>The pixels in a metre, at a point.</summary>
        public float Scale(TrackPoint point) => FocalLength / Math.Max(1, Depth(point));

        /// <summary>Where a point is in the picture, or the place that is <paramref name="up"/> above it.</summary>
        public ScreenPoint Project(TrackPoint point, float up = 0)
        {
            point.Y += up;
            TrackPoint seen = Seen(point);
            float scale = Scale(point);
            return new ScreenPoint(Board.Width / 2f + seen.Z * scale, Board.Height / 2f - seen.Y * scale);
        }

        TrackPoint Seen(TrackPoint point)
        {
            double x = point.X - focus.X, z = point.Z - focus.Z, up = point.Y - focus.Y - Above;
            double forward = x * Math.Cos(heading) + z * Math.Sin(heading) + Behind;
            return new TrackPoint(
                (float)(forward * Math.Cos(Tilt) - up * Math.Sin(Tilt)),
                (float)(forward * Math.Sin(Tilt) + up * Math.Cos(Tilt)),
                (float)(z * Math.Cos(heading) - x * Math.Sin(heading)));
        }
    }
}
