using System;

namespace Levelsmith
{
    /// <summary>A place in a level.</summary>
    public struct Cell : IEquatable<Cell>
    {
        /// <summary>Makes a cell from a column and a row.</summary>
        public Cell(int x, int y)
        {
            X = x;
            Y = y;
        }

        /// <summary>The column, from the left.</summary>
        public int X { get; }

        /// <summary>The row, from the top.</summary>
        public int Y { get; }

        /// <summary>Whether two cells are the same place.</summary>
        public static bool operator ==(Cell a, Cell b) => a.Equals(b);

        /// <summary>Whether two cells are different places.</summary>
        public static bool operator !=(Cell a, Cell b) => !a.Equals(b);

        /// <inheritdoc/>
        public bool Equals(Cell other) => X == other.X && Y == other.Y;

        /// <inheritdoc/>
        public override bool Equals(object other) => other is Cell && Equals((Cell)other);

        /// <inheritdoc/>
        public override int GetHashCode() => Y << 16 ^ X;

        /// <inheritdoc/>
        public override string ToString() => $"({X}, {Y})";
    }
}
