using System;
using Levelsmith;

namespace TowerDefense
{
    /// <summary>The game: a new map every round, and the buttons to play it.</summary>
    sealed class DefenseScreen
    {
        const double Upwards = -Math.PI / 2;
        // After a stall the game slows down; it does not leap ahead.
        const float LongestFrame = 0.1f;
        static readonly Area MapArea = new Area(0, Board.Top, Board.Width, Board.Bottom - Board.Top);
        static readonly string[] DifficultyNames = { "Easy", "Normal", "Hard" };
        static readonly double[] Difficulties = { 0.15, 0.5, 0.85 };

        readonly Generator maps = Generator.Builtin("tower-defense");
        readonly Scenery scenery = new Scenery();
        long seed;
        int difficulty = 1;
        Effects effects;
        /// <summary>Null while selling.</summary>
        TowerKind tool = TowerKind.Gun;
        bool isFast;
        float ticksOwed;

        public DefenseScreen(long firstSeed) => StartRound(firstSeed);

        public DefenseRound Round { get; private set; }

        public void Update(Frame frame, float seconds)
        {
            seconds = Math.Min(seconds, LongestFrame) * (isFast ? 4 : 1);
            for (ticksOwed += seconds * DefenseRound.TicksPerSecond; ticksOwed >= 1; ticksOwed--) Round.Tick();
            PixelBuffer picture = frame.Picture;
            picture.CopyFrom(scenery.Of(Round.Map));
            foreach (Tower tower in Round.Towers)
            {
                Spot place = Spot.Of(tower.Cell);
                Figures.PaintTower(picture, tower.Kind, Board.X(place), Board.Y(place),
                    Math.Atan2(tower.Aim.Y - place.Y, tower.Aim.X - place.X));
            }
            foreach (Ufo ufo in Round.Ufos) Figures.PaintUfo(picture, ufo);
            effects.Paint(picture, seconds);
            if (Round.IsOver) ShowOutcome(frame);
            else if (MapArea.Contains(frame.PointerX, frame.PointerY))
                UseTool(frame, Board.CellAt(frame.PointerX, frame.PointerY));
            ShowFigures(frame);
            ShowDifficulties(frame);
            ShowButtons(frame);
        }

        void StartRound(long newSeed)
        {
            seed = newSeed;
            // It takes up to about 100 ms, which passes unnoticed on a click.
            using (Generator aimed = maps.WithControl("difficulty", Difficulties[difficulty]))
                Round = new DefenseRound(aimed.Generate(seed));
            effects = new Effects(Round);
        }

        void UseTool(Frame frame, Cell cell)
        {
            float x = Board.X(cell.X), y = Board.Y(cell.Y), half = Board.CellSize / 2f;
            Tower standing = Round.TowerAt(cell);
            bool isAllowed = tool == null ? standing != null : Round.CanBuild(tool, cell);
            frame.Picture.Box(new Area(x - half, y - half, 2 * half, 2 * half), 8,
                isAllowed ? Palette.White : Palette.Red, 0.35f);
            TowerKind shown = standing?.Kind ?? (isAllowed ? tool : null);
            if (shown != null) frame.Picture.Ring(x, y, Board.Span(shown.Reach), 2, Palette.White, 0.8f);
            if (!frame.TakeClick(MapArea)) return;
            if (tool == null) Round.Sell(cell);
            else Round.Build(tool, cell);
        }

        void ShowOutcome(Frame frame)
        {
            bool isWon = Round.State == RoundState.Won;
            float left = Board.Width / 2f - 220;
            frame.Picture.Box(new Area(left, 310, 440, 180), 18, Palette.Night, 0.92f);
            frame.Write(isWon ? "The base is safe" : "The base has fallen", new Area(left, 330, 440, 70), 36,
                isWon ? Palette.Green : Palette.Red);
            if (frame.Button("Next map", new Area(left + 130, 415, 180, 48), isChosen: true)) StartRound(seed + 1);
        }

        void ShowFigures(Frame frame)
        {
            frame.Report($"Gold {Round.Gold}", 16, Palette.Gold);
            frame.Report($"Wave {Round.Wave} of {DefenseRound.Waves}", 160, Palette.White);
            frame.Report($"Landed {Round.LandedCount}; more than {DefenseRound.MostLanded} loses", 330,
                Round.LandedCount > 0 ? Palette.Red : Palette.White);
            frame.Report($"Map {seed}", 630, Palette.Muted);
        }

        void ShowDifficulties(Frame frame)
        {
            for (int i = 0; i < Difficulties.Length; i++)
            {
                bool isChosen = i == difficulty;
                if (!frame.Button(DifficultyNames[i], new Area(764 + i * 84, 6, 80, 36), isChosen) || isChosen)
                    continue;
                difficulty = i;
                StartRound(seed);
            }
        }

        void ShowButtons(Frame frame)
        {
            for (int i = 0; i < TowerKind.All.Length; i++)
            {
                TowerKind kind = TowerKind.All[i];
                Area slot = Frame.Slot(12 + i * 168, 160);
                if (frame.Button($"{kind.Name} {kind.Cost}", slot, isChosen: tool == kind, indent: 44)) tool = kind;
                Figures.PaintTower(frame.Picture, kind, slot.X + 27, slot.Y + 23, Upwards);
            }
            if (frame.Button("Sell", Frame.Slot(516, 76), isChosen: tool == null)) tool = null;
            if (frame.Button("Build for me", Frame.Slot(600, 136), isEnabled: !Round.IsOver))
                ScriptedBuilder.Spend(Round);
            if (frame.Button("Start wave", Frame.Slot(800, 164), isEnabled: Round.State == RoundState.Building))
                Round.StartWave();
            if (frame.Button("Fast", Frame.Slot(972, 84), isChosen: isFast)) isFast = !isFast;
            if (frame.Button("New map", Frame.Slot(1064, 124))) StartRound(seed + 1);
        }
    }
}
