using System;
using Levelsmith;

namespace TowerDefense
{
    /// <summary>Where the map lies in the picture, between a bar of figures and a bar of buttons.</summary>
    static class Board
    {
        public const int CellSize = 48;
        public const int Top = 48;
        public const int Bottom = Top + 15 * CellSize;
        public const int Width = 25 * CellSize;
        public const int Height = Bottom + 72;

        public static float X(float column) => (column + 0.5f) * CellSize;

        public static float Y(float row) => Top + (row + 0.5f) * CellSize;

        public static float X(Spot spot) => X((float)spot.X / Spot.PerCell);

        public static float Y(Spot spot) => Y((float)spot.Y / Spot.PerCell);

        public static float Span(int units) => (float)units * CellSize / Spot.PerCell;

        public static float Column(float x) => x / CellSize - 0.5f;

        public static float Row(float y) => (y - Top) / CellSize - 0.5f;

        public static Cell CellAt(float x, float y) =>
            new Cell((int)Math.Floor(x / CellSize), (int)Math.Floor((y - Top) / CellSize));
    }
}
