using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>One of a problem's tiles.</summary>
    public sealed class TileKind
    {
        internal TileKind(int index, LsmTile tile)
        {
            Index = index;
            Name = Buffers.Decode(tile.name);
            Symbol = char.ConvertFromUtf32((int)tile.symbol);
            Rgb = (int)tile.color;
        }

        /// <summary>Its place in <see cref="Problem.Tiles"/>.</summary>
        public int Index { get; }

        /// <summary>Its name in the problem's file.</summary>
        public string Name { get; }

        /// <summary>Its character in <see cref="Level.Rows"/>. A string, because some take two chars.</summary>
        public string Symbol { get; }

        /// <summary>Its colour as 0xRRGGBB, in sRGB.</summary>
        public int Rgb { get; }

        /// <inheritdoc/>
        public override string ToString() => Name;
    }
}
