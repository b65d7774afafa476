using System;
using System.Collections.Generic;
using System.Linq;
using Levelsmith;

namespace TowerDefense
{
    /// <summary>Paints the platformer's blocks and its runner, in perspective.</summary>
    sealed class SkyCourse
    {
        const int High = 0x2a4a86, Low = 0xf2b79a, Grass = 0x7fcf7a, Trodden = 0x5f9f78;
        const float Thickness = 0.9f, NearestDepth = 2;
        static readonly int[] Soil = { 0x8a6248, 0x73503c };

        readonly PixelBuffer sky = new PixelBuffer(Board.Width, Board.Height);
        readonly ChaseView view = new ChaseView();
        float stride;

        public SkyCourse()
        {
            for (int y = 0; y < Board.Height; y += 4)
            {
                var band = new Area(-1, y - 1, Board.Width + 2, 6);
                sky.Box(band, 0, High);
                sky.Box(band, 0, Low, (float)y / Board.Height);
            }
        }

        public void Paint(PixelBuffer picture, TrackSession session, TrackPlayer runner, float seconds)
        {
            view.Follow(runner.Position, runner.Heading, seconds);
            if (runner.IsGrounded) stride += 2 * seconds * Speed(runner);
            picture.CopyFrom(sky);
            int first = Math.Max(0, session.Passed - 3);
            List<int> shown = Enumerable.Range(first, session.Pieces.Count - first)
                .Where(index => session.Pieces[index].Outline.All(corner => view.Depth(corner) > NearestDepth))
                .OrderBy(index => session.Pieces[index].End.Y).ToList();
            // The camera is above them all, so the higher hides the lower. The runner is never hidden.
            foreach (int index in shown)
            {
                TrackPiece block = session.Pieces[index];
                int top = index == session.Passed ? Palette.Gold : index < session.Passed ? Trodden : Grass;
                PaintBlock(picture, block, top);
                PaintShadow(picture, block, runner.Position);
            }
            PaintRunner(picture, runner);
        }

        static float Speed(TrackPlayer runner) =>
            (float)Math.Sqrt(runner.Velocity.X * runner.Velocity.X + runner.Velocity.Z * runner.Velocity.Z);

        void PaintBlock(PixelBuffer picture, TrackPiece block, int top)
        {
            IReadOnlyList<TrackPoint> corners = block.Outline;
            for (int side = 0; side < 4; side++)
            {
                TrackPoint from = corners[side], to = corners[(side + 1) % 4];
                picture.Quad(view.Project(to), view.Project(from), view.Project(from, -Thickness),
                    view.Project(to, -Thickness), Soil[side % 2]);
            }
            picture.Quad(view.Project(corners[0]), view.Project(corners[1]), view.Project(corners[2]),
                view.Project(corners[3]), top);
        }

        /// <summary>It shows a person where a jump will end.</summary>
        void PaintShadow(PixelBuffer picture, TrackPiece block, TrackPoint feet)
        {
            double x = feet.X - block.End.X, z = feet.Z - block.End.Z;
            double cos = Math.Cos(block.Angle), sin = Math.Sin(block.Angle);
            bool isOver = Math.Max(Math.Abs(x * cos + z * sin), Math.Abs(z * cos - x * sin)) < block.Size / 2;
            if (!isOver || feet.Y < block.End.Y - 0.1f) return;
            feet.Y = block.End.Y;
            ScreenPoint spot = view.Project(feet);
            picture.Ellipse(spot.X, spot.Y, 0.5f * view.Scale(feet), 0.28f * view.Scale(feet), Palette.Shadow, 0.4f);
        }

        void PaintRunner(PixelBuffer picture, TrackPlayer runner)
        {
            TrackPoint feet = runner.Position;
            Func<float, float, float, ScreenPoint> at = (forward, up, right) =>
            {
                float cos = (float)Math.Cos(runner.Heading), sin = (float)Math.Sin(runner.Heading);
                return view.Project(
                    new TrackPoint(feet.X + forward * cos - right * sin, feet.Y, feet.Z + forward * sin + right * cos),
                    up);
            };
            float metre = view.Scale(feet), swing = (float)Math.Sin(stride) * Math.Min(0.45f, Speed(runner) / 10);
            Action<ScreenPoint, ScreenPoint, float, int> limb = (from, to, width, rgb) =>
                picture.Line(from.X, from.Y, to.X, to.Y, width * metre, rgb);
            for (int side = -1; side <= 1; side += 2)
            {
                limb(at(0, 0.8f, 0.15f * side), at(swing * side, 0.1f, 0.18f * side), 0.24f, Palette.Night);
                limb(at(0, 1.35f, 0.3f * side), at(-swing * side, runner.IsGrounded ? 0.85f : 1.8f, 0.5f * side), 0.18f,
                    Palette.Red);
            }
            limb(at(0, 0.95f, 0), at(0.08f, 1.3f, 0), 0.6f, Palette.Red);
            limb(at(0.12f, 1.85f, 0), at(0.5f, 1.85f, 0), 0.24f, Palette.Blue);
            limb(at(0.12f, 1.85f, 0), at(0.12f, 1.85f, 0), 0.52f, Palette.White);
        }
    }
}
