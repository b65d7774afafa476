using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>What made a level.</summary>
    public enum LevelOrigin
    {
        /// <summary>The network alone.</summary>
        Policy = Native.LSM_ORIGIN_POLICY,
        /// <summary>The network, and then search repaired it.</summary>
        Repair = Native.LSM_ORIGIN_REPAIR,
        /// <summary>Search alone.</summary>
        Search = Native.LSM_ORIGIN_SEARCH,
    }

    /// <summary>A level, and how it came about.</summary>
    public sealed class GeneratedLevel : Level
    {
        internal GeneratedLevel(Problem problem, LsmGenerated made, byte[] tiles)
            : base(problem, (int)made.width, (int)made.height, tiles)
        {
            Seed = unchecked((long)made.seed);
            IsValid = made.missed_goals == 0;
            Attempts = (int)made.attempts;
            Origin = (LevelOrigin)made.origin;
        }

        /// <summary>The seed that gives it.</summary>
        public long Seed { get; }

        /// <summary>
        /// Whether it meets every goal. If not, it is the nearest found, and <see cref="Level.Evaluate"/> says what it
        /// misses.
        /// </summary>
        public bool IsValid { get; }

        /// <summary>The attempts that the network made.</summary>
        public int Attempts { get; }

        /// <summary>What made it.</summary>
        public LevelOrigin Origin { get; }
    }
}
