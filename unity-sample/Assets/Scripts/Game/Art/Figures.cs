using System;

namespace TowerDefense
{
    /// <summary>Paints towers and UFOs.</summary>
    static class Figures
    {
        const int SpriteSize = 64, Middle = SpriteSize / 2;

        static readonly PixelBuffer Scout = Saucer(15, 0xe8574a), Dart = Saucer(11, 0xffb238),
            Hauler = Saucer(21, 0x8b55d6);
        static readonly PixelBuffer Gun = Plinth(Palette.Blue), Cannon = Plinth(0xd9762b), Frost = Plinth(0x3fb4d8);

        public static void PaintSaucer(PixelBuffer picture, UfoKind kind, float x, float y) =>
            picture.Stamp(kind == UfoKind.Hauler ? Hauler : kind == UfoKind.Dart ? Dart : Scout, x, y);

        public static void PaintUfo(PixelBuffer picture, Ufo ufo)
        {
            float x = Board.X(ufo.Place), y = Board.Y(ufo.Place) + 2 * (float)Math.Sin(ufo.Progress / 150.0);
            PaintSaucer(picture, ufo.Kind, x, y);
            if (ufo.SlowedTicks > 0) picture.Ellipse(x, y - 4, 18, 11, Palette.Ice, 0.5f);
            if (ufo.Health == ufo.FullHealth) return;
            picture.Box(new Area(x - 15, y - 26, 30, 6), 2, Palette.Night, 0.8f);
            picture.Box(new Area(x - 14, y - 25, 28f * ufo.Health / ufo.FullHealth, 4), 0, Palette.Green);
        }

        public static void PaintTower(PixelBuffer picture, TowerKind kind, float x, float y, double heading)
        {
            picture.Stamp(kind == TowerKind.Gun ? Gun : kind == TowerKind.Cannon ? Cannon : Frost, x, y);
            if (kind == TowerKind.Frost)
            {
                for (int arm = 0; arm < 3; arm++)
                {
                    float armX = 9 * (float)Math.Sin(arm * Math.PI / 3), armY = 9 * (float)Math.Cos(arm * Math.PI / 3);
                    picture.Line(x - armX, y - armY, x + armX, y + armY, 3, Palette.White);
                }
                return;
            }
            float bore = kind == TowerKind.Cannon ? 11 : 6;
            picture.Line(x, y, x + 17 * (float)Math.Cos(heading), y + 17 * (float)Math.Sin(heading), bore,
                Palette.Night);
            picture.Disc(x, y, 4 + bore / 2, Palette.Panel);
            picture.Disc(x - 1.5f, y - 1.5f, bore / 2, 0xb9c6da);
        }

        static PixelBuffer Plinth(int rgb)
        {
            var sprite = new PixelBuffer(SpriteSize, SpriteSize);
            sprite.Box(new Area(Middle - 17, Middle - 14, 39, 38), 10, Palette.Shadow, 0.28f);
            sprite.Box(new Area(Middle - 19, Middle - 17, 38, 38), 9, 0x8792a3);
            sprite.Box(new Area(Middle - 19, Middle - 19, 38, 36), 9, 0xd5dbe5);
            sprite.Disc(Middle, Middle, 14, rgb);
            return sprite;
        }

        static PixelBuffer Saucer(float size, int rgb)
        {
            var sprite = new PixelBuffer(SpriteSize, SpriteSize);
            float y = Middle - 4;
            sprite.Ellipse(Middle, Middle + 12, size * 0.9f, size * 0.3f, Palette.Shadow, 0.25f);
            sprite.Ellipse(Middle, y + 2, size + 1, size * 0.52f, Palette.Night);
            sprite.Ellipse(Middle, y, size, size * 0.48f, rgb);
            sprite.Ellipse(Middle, y - size * 0.28f, size * 0.48f, size * 0.42f, 0xc9f3ff);
            sprite.Disc(Middle - size * 0.16f, y - size * 0.42f, size * 0.13f, Palette.White);
            for (int light = -1; light <= 1; light++)
                sprite.Disc(Middle + light * size * 0.62f, y + size * (0.3f - 0.17f * light * light), size * 0.1f,
                    0xfff4c9);
            return sprite;
        }
    }
}
