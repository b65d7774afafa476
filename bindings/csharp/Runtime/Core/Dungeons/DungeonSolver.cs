using System;
using System.Collections.Generic;
using System.Text;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>A player of the dungeon. Any thread may use it, and it needs no disposing.</summary>
    public sealed class DungeonSolver
    {
        DungeonSolver(byte[] source) => Source = source;

        /// <summary>The trained one that comes with the library.</summary>
        public static DungeonSolver Builtin { get; } = new DungeonSolver(new byte[0]);

        /// <summary>A baseline that follows a script.</summary>
        public static DungeonSolver Scripted { get; } = new DungeonSolver(Encoding.UTF8.GetBytes("scripted"));

        /// <summary>A baseline that acts by chance.</summary>
        public static DungeonSolver Random { get; } = new DungeonSolver(Encoding.UTF8.GetBytes("random"));

        /// <summary>A model, or a baseline's name, as the library takes it.</summary>
        internal byte[] Source { get; }

        /// <summary>Takes the bytes of a trained solver's model, which are checked when it first plays.</summary>
        public static DungeonSolver Load(byte[] model) => Status.NotNull(model, nameof(model)).Length > 0
            ? new DungeonSolver((byte[])model.Clone())
            : throw new ArgumentException("The model is empty. Give the bytes of its file.", nameof(model));

        /// <summary>
        /// Plays each level <paramref name="runs"/> times. The report, in JSON, has the success rate and how the other
        /// games ended. The same seed gives the same report.
        /// </summary>
        public string Playtest(IEnumerable<Level> levels, int runs = 100, long seed = 0)
        {
            LevelsmithLibrary.Require();
            byte[] file = Level.ToFile(levels);
            uint count = Status.NotNegative(runs, nameof(runs));
            return Buffers.ReadReport((byte[] text, ulong capacity, out ulong needed) => Native.lsm_dungeon_playtest(
                file, (ulong)file.Length, Source, (ulong)Source.Length, count, unchecked((ulong)seed), text, capacity,
                out needed));
        }
    }
}
