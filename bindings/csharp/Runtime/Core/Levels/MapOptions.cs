using System;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>How a Tiled or LDtk map stands to a problem.</summary>
    public sealed class MapOptions
    {
        /// <summary>Which tile each of the editor's numbers is, like "0=floor,1-12=wall,*=floor".</summary>
        public string Numbers { get; set; }

        /// <summary>The layer or group to read. By default, Tiled's visible ones, or LDtk's only IntGrid.</summary>
        public string Layer { get; set; }

        /// <summary>
        /// The folder of an LDtk project whose levels are in files of their own. Without it, no file is opened.
        /// </summary>
        public string Folder { get; set; }

        /// <summary>For writing: the path, from the map, of a tileset; or of a .png with each tile in a row.</summary>
        public string Tileset { get; set; }

        /// <summary>For writing: the pixels along a tile's side, or 0 for 32.</summary>
        public int TileSize { get; set; }

        internal string ToJson(string format) =>
            "{\"version\": 1" + Entry("format", format) + Entry("numbers", Numbers) + Entry("layer", Layer) +
            Entry("folder", Folder) + Entry("tileset", Tileset) +
            (TileSize == 0 ? "" : FormattableString.Invariant($", \"tile_size\": {TileSize}")) + "}";

        static string Entry(string key, string text) =>
            string.IsNullOrEmpty(text) ? "" : $", \"{key}\": {Json.Quoted(text)}";
    }
}
