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
    }
}
