using System;
using System.Collections.Generic;
using System.Linq;
using System.Text;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// Computes the metric of type "host" that has this name, or returns NaN if it has no value. It runs within
    /// your own call, on that thread (the thread pool, for an Async call), and that call rethrows its exceptions. The
    /// level is only lent: copy it to keep it.
    /// </summary>
    public delegate double HostMetric(string metric, Level level);

    /// <summary>A game's tiles, metrics and goals. Any thread may use it, and it needs no disposing.</summary>
    public sealed class Problem
    {
        internal Problem(ulong id, MetricHost host)
        {
            Handle = new Handle(id, Native.lsm_problem_free, nameof(Problem), host);
            Handle.Check(Native.lsm_problem_get_info(id, out LsmProblemInfo info, LsmProblemInfo.ByteSize));
            Name = Buffers.Decode(info.name);
            Width = (int)info.width;
            Height = (int)info.height;
            var tiles = new TileKind[info.tile_count];
            for (int index = 0; index < tiles.Length; index++)
            {
                Handle.Check(Native.lsm_problem_get_tile(id, (uint)index, out LsmTile tile, LsmTile.ByteSize));
                tiles[index] = new TileKind(index, tile);
            }
            Tiles = Array.AsReadOnly(tiles);
        }

        /// <summary>The name in its file.</summary>
        public string Name { get; }

        /// <summary>The width of a generated level, in cells.</summary>
        public int Width { get; }

        /// <summary>The height of a generated level, in cells.</summary>
        public int Height { get; }

        /// <summary>Its kinds of tile, in the file's order.</summary>
        public IReadOnlyList<TileKind> Tiles { get; }

        internal Handle Handle { get; }

        /// <summary>Opens one of <see cref="LevelsmithLibrary.BuiltinNames"/>.</summary>
        public static Problem Builtin(string name)
        {
            LevelsmithLibrary.Require();
            Status.Check(Native.lsm_problem_builtin(Buffers.Encode(name, nameof(name)), out ulong id));
            return new Problem(id, null);
        }

        /// <summary>Reads a problem from the bytes of its file.</summary>
        public static Problem Load(byte[] file)
        {
            LevelsmithLibrary.Require();
            Status.Check(Native.lsm_problem_load(Status.NotNull(file, nameof(file)), (ulong)file.Length, out ulong id));
            return new Problem(id, null);
        }

        /// <summary>Reads a problem from its JSON.</summary>
        public static Problem Parse(string json) => Load(Encoding.UTF8.GetBytes(Status.NotNull(json, nameof(json))));

        /// <summary>The text of its file.</summary>
        public string ToJson() => Buffers.ReadText((byte[] text, ulong capacity, out ulong needed) =>
            Native.lsm_problem_get_source(Handle.Id, text, capacity, out needed));

        /// <summary>The tile that has this name.</summary>
        public TileKind GetTile(string name) =>
            Tiles.FirstOrDefault(tile => tile.Name == name) ?? throw new ArgumentException(
                $"\"{Name}\" has no tile \"{name}\". Use one of: {string.Join(", ", Tiles)}.", nameof(name));

        /// <summary>Makes a copy whose host metrics your game computes, to evaluate, search or train with.</summary>
        public Problem WithHostMetric(HostMetric metric)
        {
            var host = new MetricHost(metric, this);
            Handle.Check(Native.lsm_problem_with_host(Handle.Id, MetricHost.Callback, host.User, out ulong id));
            return new Problem(id, host);
        }

        /// <summary>Reads one level from a text grid, a CSV grid or a JSON line.</summary>
        public Level ParseLevel(string text)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(Status.NotNull(text, nameof(text)));
            Handle.Check(Native.lsm_level_parse(Handle.Id, bytes, (ulong)bytes.Length, null, 0, out uint width,
                out uint height));
            var tiles = new byte[width * height];
            Handle.Check(Native.lsm_level_parse(Handle.Id, bytes, (ulong)bytes.Length, tiles, (ulong)tiles.Length,
                out width, out height));
            return new Level(this, (int)width, (int)height, tiles);
        }

        /// <summary>Reads every level in a file of text grids, CSV grids or JSON lines, or a Tiled or LDtk map.</summary>
        /// <param name="file">The file's bytes.</param>
        /// <param name="numbers">Which tile each of a map's numbers is, like "0=floor,1-12=wall".</param>
        /// <param name="layer">The layer or group of a map to read.</param>
        public IReadOnlyList<Level> ReadLevels(byte[] file, string numbers = null, string layer = null)
        {
            Status.NotNull(file, nameof(file));
            string json = "{\"version\": 1" + Option("numbers", numbers) + Option("layer", layer) + "}";
            byte[] options = Buffers.Encode(json, "options");
            string lines = Buffers.ReadText((byte[] text, ulong capacity, out ulong needed) =>
                Native.lsm_levels_convert(Handle.Id, file, (ulong)file.Length, options, text, capacity, out needed));
            return lines.Split(new[] { '\n' }, StringSplitOptions.RemoveEmptyEntries).Select(ParseLevel).ToList();
        }

        static string Option(string key, string text) =>
            string.IsNullOrEmpty(text) ? "" : $", \"{key}\": {Json.Quoted(text)}";
    }
}
