using System;
using Levelsmith;

namespace TowerDefense
{
    /// <summary>Paints all that stays still, once for each map.</summary>
    sealed class Scenery
    {
        static readonly PixelBuffer Meadow = PaintMeadow();

        readonly PixelBuffer picture = new PixelBuffer(Board.Width, Board.Height);
        DefenseMap painted;

        public PixelBuffer Of(DefenseMap map)
        {
            if (map == painted) return picture;
            painted = map;
            var scatter = new Random(map.Road.Count);
            picture.CopyFrom(Meadow);
            PaintRoad(map, scatter);
            for (int row = 0; row < map.Level.Height; row++)
                for (int column = 0; column < map.Level.Width; column++)
                    PaintTile(map.Level[column, row].Name, Board.X(column), Board.Y(row), scatter);
            return picture;
        }

        static PixelBuffer PaintMeadow()
        {
            var meadow = new PixelBuffer(Board.Width, Board.Height);
            meadow.Box(new Area(0, 0, Board.Width, Board.Height), 0, 0x86bd62);
            var scatter = new Random(1);
            for (int patch = 0; patch < 70; patch++)
                meadow.Ellipse(scatter.Next(Board.Width), scatter.Next(Board.Height), scatter.Next(50, 130),
                    scatter.Next(30, 70), patch % 2 == 0 ? 0x9fd071 : 0x6fac58, 0.16f);
            for (int y = Board.Top; y < Board.Bottom; y += Board.CellSize)
                for (int x = y / Board.CellSize % 2 * Board.CellSize; x < Board.Width; x += 2 * Board.CellSize)
                    meadow.Box(new Area(x, y, Board.CellSize, Board.CellSize), 0, Palette.White, 0.035f);
            meadow.Box(new Area(0, 0, Board.Width, Board.Top), 0, Palette.Night);
            meadow.Box(new Area(0, Board.Bottom, Board.Width, Board.Height - Board.Bottom), 0, Palette.Night);
            return meadow;
        }

        void PaintRoad(DefenseMap map, Random scatter)
        {
            StrokeRoad(map, 45, 0x6c9c4e);
            StrokeRoad(map, 40, 0xc4a36e);
            StrokeRoad(map, 33, 0xe6cd9c);
            foreach (Cell cell in map.Road)
                picture.Ellipse(Board.X(cell.X) + scatter.Next(-11, 12), Board.Y(cell.Y) + scatter.Next(-11, 12), 2.6f,
                    1.8f, 0xc9ac7a);
        }

        void StrokeRoad(DefenseMap map, float thickness, int rgb)
        {
            for (int i = 1; i < map.Road.Count; i++)
                picture.Line(Board.X(map.Road[i - 1].X), Board.Y(map.Road[i - 1].Y), Board.X(map.Road[i].X),
                    Board.Y(map.Road[i].Y), thickness, rgb);
        }

        void PaintTile(string name, float x, float y, Random scatter)
        {
            if (name == "grass") PaintTuft(x + scatter.Next(-15, 16), y + scatter.Next(-12, 16), scatter.Next(12));
            else if (name == "tree") PaintTree(x, y, 13 + scatter.Next(4));
            else if (name == "rock") PaintRock(x, y);
            else if (name == "spawn") PaintPortal(x, y);
            else if (name == "base") PaintKeep(x, y);
        }

        void PaintTuft(float x, float y, int sort)
        {
            if (sort > 3) return;
            for (int blade = -1; blade <= 1; blade++)
                picture.Line(x + blade * 2, y, x + blade * 4, y - 6 + blade * blade, 1.6f, 0x62a04b);
            if (sort == 0) picture.Disc(x, y - 7, 2.4f, 0xfff4c9);
        }

        void PaintTree(float x, float y, float size)
        {
            picture.Ellipse(x + 3, y + 16, size, 6, Palette.Shadow, 0.25f);
            picture.Line(x, y + 16, x, y, 6, 0x76502f);
            picture.Disc(x - 7, y + 1, size - 4, 0x256b41);
            picture.Disc(x + 7, y + 1, size - 4, 0x256b41);
            picture.Disc(x, y - 6, size, 0x2f8350);
            picture.Disc(x - 4, y - 10, size / 2, 0x4ba266);
        }

        void PaintRock(float x, float y)
        {
            picture.Ellipse(x + 2, y + 11, 19, 6, Palette.Shadow, 0.25f);
            picture.Box(new Area(x - 16, y - 11, 26, 24), 10, 0x78818f);
            picture.Box(new Area(x - 14, y - 11, 20, 14), 7, 0xa3acb8);
            picture.Ellipse(x + 11, y + 8, 8, 6.5f, 0x69727f);
            picture.Ellipse(x + 10, y + 6, 6, 4, 0x949daa);
        }

        void PaintPortal(float x, float y)
        {
            picture.Disc(x, y, 23, Palette.Violet, 0.4f);
            picture.Disc(x, y, 19, 0x2b1a4a);
            picture.Ring(x, y, 18, 3.5f, Palette.Violet);
            picture.Ring(x, y, 10, 2, Palette.Violet, 0.7f);
            picture.Disc(x, y, 3.5f, 0xf0dcff);
        }

        void PaintKeep(float x, float y)
        {
            picture.Ellipse(x + 2, y + 18, 22, 6, Palette.Shadow, 0.3f);
            picture.Box(new Area(x - 18, y - 6, 36, 26), 3, 0xaab6ca);
            picture.Box(new Area(x - 18, y - 6, 36, 8), 2, 0xe3e9f3);
            for (int merlon = -1; merlon <= 1; merlon++)
                picture.Box(new Area(x - 4 + merlon * 14, y - 11, 8, 8), 1, 0xe3e9f3);
            picture.Box(new Area(x - 5, y + 6, 10, 14), 4, 0x27467e);
            picture.Line(x, y - 11, x, y - 23, 2, Palette.Night);
            picture.Box(new Area(x + 1, y - 24, 13, 8), 2, Palette.Blue);
        }
    }
}
