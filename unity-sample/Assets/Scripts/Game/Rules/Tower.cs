using System.Collections.Generic;
using Levelsmith;

namespace TowerDefense
{
    sealed class TowerKind
    {
        public static readonly TowerKind Gun = new TowerKind("Gun", cost: 40, reach: 1500, damage: 4, reload: 12);
        public static readonly TowerKind Cannon = new TowerKind("Cannon", cost: 80, reach: 1800, damage: 16,
            reload: 45);
        public static readonly TowerKind Frost = new TowerKind("Frost", cost: 60, reach: 1200, damage: 2, reload: 20);
        public static readonly TowerKind[] All = { Gun, Cannon, Frost };

        public readonly string Name;
        public readonly int Cost, Reach, Damage, Reload;

        TowerKind(string name, int cost, int reach, int damage, int reload)
        {
            Name = name;
            Cost = cost;
            Reach = reach;
            Damage = damage;
            Reload = reload;
        }
    }

    /// <summary>One defender. Its shots hit at once.</summary>
    sealed class Tower
    {
        public const int Blast = 750;
        const int FrostTicks = 45;

        public readonly TowerKind Kind;
        public readonly Cell Cell;
        int reloadTicks;

        public Tower(TowerKind kind, Cell cell)
        {
            Kind = kind;
            Cell = cell;
            Aim = Spot.Of(new Cell(cell.X, cell.Y - 1));
        }

        /// <summary>Where it last shot.</summary>
        public Spot Aim { get; private set; }

        /// <summary>Takes one tick, and says whether it shot.</summary>
        public bool Defend(List<Ufo> ufos)
        {
            if (reloadTicks > 0 && --reloadTicks > 0) return false;
            Ufo target = null;
            foreach (Ufo ufo in ufos)
                if (ufo.Health > 0 && Reaches(ufo) && (target == null || ufo.Progress > target.Progress)) target = ufo;
            if (target == null) return false;
            reloadTicks = Kind.Reload;
            Aim = target.Place;
            foreach (Ufo ufo in ufos)
            {
                if (!Hits(ufo, target)) continue;
                ufo.Health -= Kind.Damage;
                if (Kind == TowerKind.Frost) ufo.SlowedTicks = FrostTicks;
            }
            return true;
        }

        bool Reaches(Ufo ufo) => ufo.Place.IsWithin(Kind.Reach, Spot.Of(Cell));

        bool Hits(Ufo ufo, Ufo target) =>
            Kind == TowerKind.Cannon
                ? ufo.Place.IsWithin(Blast, target.Place)
                : Kind == TowerKind.Frost ? Reaches(ufo) : ufo == target;
    }
}
