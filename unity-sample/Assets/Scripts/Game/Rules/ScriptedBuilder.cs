using System.Linq;
using Levelsmith;

namespace TowerDefense
{
    /// <summary>A plain player: it buys towers in a fixed order, each where it reaches the most road.</summary>
    static class ScriptedBuilder
    {
        static readonly TowerKind[] Order =
        {
            TowerKind.Gun, TowerKind.Gun, TowerKind.Cannon, TowerKind.Frost, TowerKind.Gun, TowerKind.Cannon,
        };

        /// <summary>Builds until it cannot afford the next tower, or there are <paramref name="mostTowers"/>.</summary>
        public static void Spend(DefenseRound round, int mostTowers = int.MaxValue)
        {
            while (round.Towers.Count < mostTowers)
            {
                TowerKind kind = Order[round.Towers.Count % Order.Length];
                if (round.Gold < kind.Cost || !round.Build(kind, BestCell(round, kind))) return;
            }
        }

        /// <summary>
        /// The first such cell in reading order, or one off the map if no free cell reaches the road.
        /// </summary>
        static Cell BestCell(DefenseRound round, TowerKind kind)
        {
            var best = new Cell(-1, -1);
            int most = 0;
            foreach (Cell cell in round.Map.Grass)
            {
                int reached = round.Map.Road.Count(road => Spot.Of(road).IsWithin(kind.Reach, Spot.Of(cell)));
                if (reached <= most || round.TowerAt(cell) != null) continue;
                most = reached;
                best = cell;
            }
            return best;
        }
    }
}
