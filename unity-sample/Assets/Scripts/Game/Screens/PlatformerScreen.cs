using System;
using Levelsmith;

namespace TowerDefense
{
    /// <summary>An endless platformer, whose blocks the library lays just ahead of the runner.</summary>
    sealed class PlatformerScreen : IDisposable
    {
        public static readonly Area DifficultySlider = Frame.Slot(180, 400);
        const float StepSeconds = 1f / TrackSession.StepsPerSecond;
        /// <summary>After a longer pause, the game goes on where it was.</summary>
        const float LongestFrame = 0.25f;

        public readonly TrackSession Session;
        readonly SkyCourse art = new SkyCourse();
        TrackPlayer before;
        float sinceStep;
        bool isWatching;

        public PlatformerScreen(long seed)
        {
            using (TrackGenerator generator = TrackGenerator.Builtin("platformer"))
                Session = generator.StartSession(seed);
            Session.Difficulty = 0.2;
        }

        public int Falls { get; private set; }

        public void Update(Frame frame, float seconds)
        {
            for (sinceStep += Math.Min(seconds, LongestFrame); sinceStep >= StepSeconds; sinceStep -= StepSeconds)
                Step(frame);
            // The physics steps less often than the screen is drawn.
            TrackPlayer shown = Session.Player;
            float share = sinceStep / StepSeconds;
            shown.Position = ChaseView.Between(before.Position, shown.Position, share);
            shown.Heading = before.Heading + ChaseView.Turn(before.Heading, shown.Heading) * share;
            art.Paint(frame.Picture, Session, shown, seconds);
            ShowControls(frame);
        }

        public void Dispose() => Session.Dispose();

        void Step(Frame frame)
        {
            before = Session.Player;
            Mishap mishap = isWatching
                ? Session.StepSolver()
                : Session.Step(frame.Axis(Keys.Up, Keys.Down), frame.Axis(Keys.Right, Keys.Left),
                    (frame.Keys & Keys.Space) != 0);
            if (mishap == Mishap.None) return;
            Falls++;
            before = Session.Player;
        }

        void ShowControls(Frame frame)
        {
            frame.Picture.Box(new Area(0, 0, Board.Width, Board.Top), 0, Palette.Night);
            frame.Picture.Box(new Area(0, Board.Bottom, Board.Width, Board.Height - Board.Bottom), 0, Palette.Night);
            frame.Report($"Blocks {Session.Passed - 1}     Falls {Falls}", 16, Palette.White);
            frame.Report(isWatching ? "The solver is playing" : "Arrows run and turn; Space jumps", 420, Palette.Muted);
            frame.Write($"Difficulty {Session.Difficulty:0.00}", Frame.Slot(12, 160), 18, Palette.White);
            Session.Difficulty = frame.Slider(DifficultySlider, (float)Session.Difficulty);
            Session.FollowsPlayer ^= frame.Button("Follow my failures", Frame.Slot(600, 220), Session.FollowsPlayer);
            isWatching ^= frame.Button("Watch the solver", Frame.Slot(828, 220), isWatching);
        }
    }
}
