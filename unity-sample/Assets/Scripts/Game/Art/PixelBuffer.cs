using System;

namespace TowerDefense
{
    /// <summary>A picture that is painted with smooth-edged shapes. Colours are 0xRRGGBB, and y goes down.</summary>
    sealed class PixelBuffer
    {
        public readonly int Width, Height;
        /// <summary>RGBA bytes with premultiplied alpha, from the bottom row up, as a texture wants them.</summary>
        public readonly uint[] Pixels;

        public PixelBuffer(int width, int height)
        {
            Width = width;
            Height = height;
            Pixels = new uint[width * height];
        }

        public void CopyFrom(PixelBuffer source) => Buffer.BlockCopy(source.Pixels, 0, Pixels, 0, Pixels.Length * 4);

        /// <summary>Lays a smaller picture over this one, centred on a point.</summary>
        public void Stamp(PixelBuffer sprite, float x, float y)
        {
            int left = (int)Math.Round(x) - sprite.Width / 2, top = (int)Math.Round(y) - sprite.Height / 2;
            for (int row = Math.Max(0, -top); row < Math.Min(sprite.Height, Height - top); row++)
            {
                int from = sprite.RowStart(row), to = RowStart(top + row) + left;
                for (int column = Math.Max(0, -left); column < Math.Min(sprite.Width, Width - left); column++)
                    if (sprite.Pixels[from + column] != 0)
                        Pixels[to + column] = Over(sprite.Pixels[from + column], Pixels[to + column]);
            }
        }

        public void Disc(float x, float y, float radius, int rgb, float alpha = 1) =>
            Ellipse(x, y, radius, radius, rgb, alpha);

        public void Ellipse(float x, float y, float radiusX, float radiusY, int rgb, float alpha = 1) =>
            Paint(new Oval { RadiusX = radiusX, RadiusY = radiusY }, x, y, radiusX, radiusY, rgb, alpha);

        public void Ring(float x, float y, float radius, float thickness, int rgb, float alpha = 1) =>
            Paint(new Hoop { Radius = radius, Half = thickness / 2 }, x, y, radius + thickness, radius + thickness, rgb,
                alpha);

        public void Line(float x, float y, float toX, float toY, float thickness, int rgb, float alpha = 1)
        {
            var shape = new Capsule { HalfX = (toX - x) / 2, HalfY = (toY - y) / 2, Radius = thickness / 2 };
            Paint(shape, x + shape.HalfX, y + shape.HalfY, Math.Abs(shape.HalfX) + shape.Radius,
                Math.Abs(shape.HalfY) + shape.Radius, rgb, alpha);
        }

        public void Box(Area area, float corner, int rgb, float alpha = 1)
        {
            var shape = new RoundBox { HalfX = area.Width / 2, HalfY = area.Height / 2, Corner = corner };
            Paint(shape, area.X + shape.HalfX, area.Y + shape.HalfY, shape.HalfX, shape.HalfY, rgb, alpha);
        }

        /// <summary>Fills four convex corners if they go clockwise, which hides a face seen from behind.</summary>
        public void Quad(ScreenPoint a, ScreenPoint b, ScreenPoint c, ScreenPoint d, int rgb, float alpha = 1)
        {
            if ((c.X - a.X) * (d.Y - b.Y) <= (c.Y - a.Y) * (d.X - b.X)) return;
            float left = Math.Min(Math.Min(a.X, b.X), Math.Min(c.X, d.X));
            float right = Math.Max(Math.Max(a.X, b.X), Math.Max(c.X, d.X));
            float top = Math.Min(Math.Min(a.Y, b.Y), Math.Min(c.Y, d.Y));
            float bottom = Math.Max(Math.Max(a.Y, b.Y), Math.Max(c.Y, d.Y));
            var middle = new ScreenPoint((left + right) / 2, (top + bottom) / 2);
            var shape = new FourSides
            {
                A = new Side(a, b, middle),
                B = new Side(b, c, middle),
                C = new Side(c, d, middle),
                D = new Side(d, a, middle),
            };
            Paint(shape, middle.X, middle.Y, middle.X - left, middle.Y - top, rgb, alpha);
        }

        // Two channels at a time, by a share out of 256.
        static uint Scale(uint pixel, uint share) =>
            (pixel & 0xff00ff) * share >> 8 & 0xff00ff | (pixel >> 8 & 0xff00ff) * share & 0xff00ff00;

        static uint Over(uint top, uint bottom) => top + Scale(bottom, 256 - (top >> 24));

        static float Length(float x, float y) => (float)Math.Sqrt(x * x + y * y);

        int RowStart(int y) => (Height - 1 - y) * Width;

        void Paint<T>(T shape, float x, float y, float reachX, float reachY, int rgb, float alpha) where T : struct,
            IShape
        {
            uint ink = 0xff000000 | (uint)((rgb & 0xff) << 16 | rgb & 0xff00 | rgb >> 16);
            int left = Math.Max(0, (int)(x - reachX - 1)), right = Math.Min(Width - 1, (int)(x + reachX + 1));
            int bottom = Math.Min(Height - 1, (int)(y + reachY + 1));
            for (int row = Math.Max(0, (int)(y - reachY - 1)); row <= bottom; row++)
            {
                int start = RowStart(row);
                for (int column = left; column <= right; column++)
                {
                    float distance = shape.Distance(column + 0.5f - x, row + 0.5f - y);
                    // No nearer pixel can be touched, so long lines and wide rings cost little.
                    if (distance >= 0.5f)
                    {
                        column += (int)Math.Max(0, distance - 1.5f);
                        continue;
                    }
                    float cover = distance < -0.5f ? 1 : 0.5f - distance;
                    Pixels[start + column] = Over(Scale(ink, (uint)(256 * alpha * cover)), Pixels[start + column]);
                }
            }
        }

        interface IShape
        {
            /// <summary>From a point, given from the shape's centre, to its edge; negative inside.</summary>
            float Distance(float x, float y);
        }

        struct Oval : IShape
        {
            public float RadiusX, RadiusY;

            public float Distance(float x, float y) =>
                (Length(x / RadiusX, y / RadiusY) - 1) * (RadiusX < RadiusY ? RadiusX : RadiusY);
        }

        struct Hoop : IShape
        {
            public float Radius, Half;

            public float Distance(float x, float y) => Math.Abs(Length(x, y) - Radius) - Half;
        }

        struct Capsule : IShape
        {
            public float HalfX, HalfY, Radius;

            public float Distance(float x, float y)
            {
                float along = Math.Max(-1,
                    Math.Min(1, (x * HalfX + y * HalfY) / (HalfX * HalfX + HalfY * HalfY + 1e-6f)));
                return Length(x - HalfX * along, y - HalfY * along) - Radius;
            }
        }

        struct Side : IShape
        {
            readonly float outX, outY, offset;

            public Side(ScreenPoint from, ScreenPoint to, ScreenPoint centre)
            {
                float length = Length(to.X - from.X, to.Y - from.Y) + 1e-6f;
                outX = (to.Y - from.Y) / length;
                outY = (from.X - to.X) / length;
                offset = outX * (from.X - centre.X) + outY * (from.Y - centre.Y);
            }

            public float Distance(float x, float y) => outX * x + outY * y - offset;
        }

        struct FourSides : IShape
        {
            public Side A, B, C, D;

            public float Distance(float x, float y) =>
                Math.Max(Math.Max(A.Distance(x, y), B.Distance(x, y)), Math.Max(C.Distance(x, y), D.Distance(x, y)));
        }

        struct RoundBox : IShape
        {
            public float HalfX, HalfY, Corner;

            public float Distance(float x, float y)
            {
                float outX = Math.Abs(x) - HalfX + Corner, outY = Math.Abs(y) - HalfY + Corner;
                return (outX > 0 && outY > 0 ? Length(outX, outY) : outX > outY ? outX : outY) - Corner;
            }
        }
    }
}
