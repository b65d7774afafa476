using Levelsmith;

namespace TowerDefense
{
    /// <summary>
    /// The world that pilots learn in: a road that keeps changing, so that they cannot learn one by heart.
    /// </summary>
    sealed class FlightSchool
    {
        public const int Pilots = 32;
        public const int DecisionPeriod = 5;
        const int TicksPerMap = 1000;

        readonly Generator maps = Generator.Builtin("tower-defense");
        long seed;
        int ticks;

        public FlightSchool(long firstSeed)
        {
            seed = firstSeed;
            Map = new DefenseMap(maps.Generate(seed));
        }

        public DefenseMap Map { get; private set; }

        /// <summary>Where a human wants the UFOs to go, in cells.</summary>
        public float BeaconX { get; set; }

        public float BeaconY { get; set; }

        public void Tick()
        {
            if (++ticks % TicksPerMap == 0) Map = new DefenseMap(maps.Generate(++seed));
        }
    }
}
