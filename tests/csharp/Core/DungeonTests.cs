using System;
using System.IO;

namespace Levelsmith.Tests
{
    static class DungeonTests
    {
        [Test]
        static void TheSolverEscapesAGeneratedDungeon()
        {
            GeneratedLevel level = Generator.Builtin("dungeon").WithControl("enemies", 6).Generate(7);
            Check.Equal(LevelOrigin.Maze, level.Origin);
            using (var game = new Dungeon(level, 1, File.ReadAllBytes("models/solvers/dungeon.onnx")))
            {
                Check.Equal(level.ToString(), game.GetLevel().ToString());
                game.Act(DungeonAction.ShootLeft);
                Check.That(game.Steps == 1 && game.Health == 5 && !game.HasKey, "a shot takes a step");
                while (game.Ending == DungeonEnding.None) game.Act(game.AskSolver());
                Check.Equal(DungeonEnding.Escaped, game.Ending);
                Check.That(game.HasKey && game.Score > 125 && game.Steps < game.StepLimit, "it is paid for that");
                Check.That(!game.GetLevel().ToString().Contains("K"), "the key has gone");
            }
        }

        [Test]
        static void APlaytestRefusesWhatItCannotPlay()
        {
            Level[] levels = Generator.Builtin("dungeon").GenerateBatch(0, 1);
            Check.Throws<ArgumentException>(() => DungeonSolver.Load(new byte[0]), "empty");
            Check.Throws<ArgumentNullException>(() => DungeonSolver.Builtin.Playtest(new Level[] { null }));
            Check.Fails(LevelsmithError.Model,
                () => DungeonSolver.Load(File.ReadAllBytes("models/zelda.onnx")).Playtest(levels), "solver");
            Check.Fails(LevelsmithError.Level,
                () => DungeonSolver.Builtin.Playtest(Generator.Builtin("zelda").GenerateBatch(0, 1)));
        }

        [Test]
        static void AJobGivesItsSolverOnlyOnceItHasStopped()
        {
            var options = new TrainingOptions
            {
                Steps = long.MaxValue,
                Threads = 1,
                Recipe = "{\"version\": 1, \"levels\": 4, \"unseen\": 1}",
            };
            Check.Fails(LevelsmithError.Argument, () => GameTrainingJob.Start("dungoen", options), "dungoen");
            using (GameTrainingJob job = GameTrainingJob.Start("dungeon", options))
            {
                Check.Fails(LevelsmithError.Unavailable, () => job.ExportSolver(), "not finished");
                job.Cancel();
                while (!job.Poll().IsFinished) System.Threading.Thread.Sleep(1);
                Check.That(job.ExportGenerator() == null && job.ExportSolver().Length > 0, "it made a solver alone");
            }
        }

        [Test]
        static void EnvironmentsRefuseBadActionsAndStepWithoutAllocating()
        {
            using (var games = new Environments("dungeon", 2))
            {
                string before = games.GetText(0);
                Check.Fails(LevelsmithError.Argument, () => games.Step(new[] { 0 }), "2");
                Check.Fails(LevelsmithError.Argument, () => games.Step(new[] { 0, 8 }), "8");
                Check.Fails(LevelsmithError.Argument, () => games.Reset(new long[] { 1 }), "seeds");
                Check.Throws<ArgumentOutOfRangeException>(() => games.HasEnded(2), "below 2");
                Check.Equal(before, games.GetText(0));
                int[] actions = { 0, 1 };
                Check.Equal(0, Check.Allocated(() => games.Step(actions)));
            }
        }
    }
}
