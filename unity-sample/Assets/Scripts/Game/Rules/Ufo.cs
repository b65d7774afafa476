namespace TowerDefense
{
    sealed class UfoKind
    {
        public static readonly UfoKind Scout = new UfoKind(20, 44, 4);
        public static readonly UfoKind Dart = new UfoKind(12, 76, 4);
        public static readonly UfoKind Hauler = new UfoKind(70, 30, 10);

        public readonly int Health, Speed, Bounty;

        UfoKind(int health, int speed, int bounty)
        {
            Health = health;
            Speed = speed;
            Bounty = bounty;
        }
    }

    /// <summary>One attacker.</summary>
    sealed class Ufo
    {
        public readonly UfoKind Kind;
        public readonly int FullHealth;
        public int Health, Progress, SlowedTicks;
        public Spot Place;

        /// <summary>The UFO with this number, from 0, of a wave, from 1.</summary>
        public Ufo(int wave, int number)
        {
            Kind = wave >= 3 && number % 5 == 4
                ? UfoKind.Hauler
                : wave >= 2 && number % 3 == 2 ? UfoKind.Dart : UfoKind.Scout;
            int earlier = wave - 1;
            Health = FullHealth = Kind.Health * (100 + 40 * earlier + 4 * earlier * earlier) / 100;
        }

        public void Fly()
        {
            Progress += SlowedTicks > 0 ? Kind.Speed / 2 : Kind.Speed;
            if (SlowedTicks > 0) SlowedTicks--;
        }
    }
}
