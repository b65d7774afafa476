using System.Collections.Generic;
using Levelsmith;

namespace TowerDefense
{
    /// <summary>
    /// A place in whole units, so that a round is the same on every machine. The centre of cell (0, 0) is the origin.
    /// </summary>
    struct Spot
    {
        public const int PerCell = 600;

        public readonly int X, Y;

        public Spot(int x, int y)
        {
            X = x;
            Y = y;
        }

        public static Spot Of(Cell cell) => new Spot(cell.X * PerCell, cell.Y * PerCell);

        public bool IsWithin(int reach, Spot other) =>
            (X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y) <= reach * reach;
    }

    /// <summary>A level as the rules see it: the road in walking order, and where towers may stand.</summary>
    sealed class DefenseMap
    {
        public readonly Level Level;
        public readonly IReadOnlyList<Cell> Road;
        /// <summary>In reading order.</summary>
        public readonly List<Cell> Grass = new List<Cell>();

        public DefenseMap(Level level)
        {
            Level = level;
            Road = level.Evaluate()["path"].Cells;
            for (int y = 0; y < level.Height; y++)
                for (int x = 0; x < level.Width; x++)
                    if (level[x, y].Name == "grass") Grass.Add(new Cell(x, y));
        }

        /// <summary>How far a UFO flies from the spawn to the base.</summary>
        public int Length => (Road.Count - 1) * Spot.PerCell;

        /// <summary>Where a UFO is that has flown so far.</summary>
        public Spot Place(int progress)
        {
            Cell from = Road[progress / Spot.PerCell], to = Road[progress / Spot.PerCell + 1];
            int beyond = progress % Spot.PerCell;
            return new Spot(from.X * Spot.PerCell + (to.X - from.X) * beyond,
                from.Y * Spot.PerCell + (to.Y - from.Y) * beyond);
        }
    }
}
