using System;
using System.Collections.Generic;
using Levelsmith;

namespace TowerDefense
{
    enum RoundState { Building, Fighting, Won, Lost }

    /// <summary>One round on one map. It draws nothing, and has no randomness.</summary>
    sealed class DefenseRound
    {
        public const int TicksPerSecond = 30;
        public const int Waves = 8;
        public const int MostLanded = 10;
        const int StartingGold = 120;
        const int WaveBonus = 30;
        const int SpawnTicks = 24;

        public readonly DefenseMap Map;
        public readonly List<Tower> Towers = new List<Tower>();
        public readonly List<Ufo> Ufos = new List<Ufo>();
        int spawned, waveTicks;

        public DefenseRound(Level level) => Map = new DefenseMap(level);

        public event Action<Tower> Shot;
        public event Action<Ufo> Destroyed, Landed;

        public RoundState State { get; private set; }

        public int Gold { get; private set; } = StartingGold;

        /// <summary>The number of waves that have started.</summary>
        public int Wave { get; private set; }

        public int Ticks { get; private set; }

        public int LandedCount { get; private set; }

        public bool IsOver => State == RoundState.Won || State == RoundState.Lost;

        public Tower TowerAt(Cell cell) => Towers.Find(tower => tower.Cell == cell);

        public bool CanBuild(TowerKind kind, Cell cell) =>
            !IsOver && Gold >= kind.Cost && Map.Grass.Contains(cell) && TowerAt(cell) == null;

        public bool Build(TowerKind kind, Cell cell)
        {
            if (!CanBuild(kind, cell)) return false;
            Gold -= kind.Cost;
            Towers.Add(new Tower(kind, cell));
            return true;
        }

        public void Sell(Cell cell)
        {
            Tower tower = TowerAt(cell);
            if (!IsOver && Towers.Remove(tower)) Gold += tower.Kind.Cost / 2;
        }

        public void StartWave()
        {
            if (State != RoundState.Building) return;
            State = RoundState.Fighting;
            Wave++;
            spawned = waveTicks = 0;
        }

        /// <summary>Time passes only during a wave.</summary>
        public void Tick()
        {
            if (State != RoundState.Fighting) return;
            int waveSize = 6 + 2 * Wave;
            if (spawned < waveSize && waveTicks % SpawnTicks == 0) Ufos.Add(new Ufo(Wave, spawned++));
            Ticks++;
            waveTicks++;
            Fly();
            Defend();
            if (LandedCount > MostLanded)
            {
                State = RoundState.Lost;
            }
            else if (spawned == waveSize && Ufos.Count == 0)
            {
                Gold += WaveBonus;
                State = Wave == Waves ? RoundState.Won : RoundState.Building;
            }
        }

        void Fly()
        {
            for (int i = 0; i < Ufos.Count; i++)
            {
                Ufo ufo = Ufos[i];
                ufo.Fly();
                if (ufo.Progress < Map.Length)
                {
                    ufo.Place = Map.Place(ufo.Progress);
                    continue;
                }
                Ufos.RemoveAt(i--);
                LandedCount++;
                Landed?.Invoke(ufo);
            }
        }

        void Defend()
        {
            foreach (Tower tower in Towers)
                if (tower.Defend(Ufos)) Shot?.Invoke(tower);
            foreach (Ufo ufo in Ufos)
            {
                if (ufo.Health > 0) continue;
                Gold += ufo.Kind.Bounty;
                Destroyed?.Invoke(ufo);
            }
            Ufos.RemoveAll(ufo => ufo.Health <= 0);
        }
    }
}
