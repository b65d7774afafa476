using System;
using System.Collections.Generic;
using System.Linq;

namespace Levelsmith.Tests
{
    static class LevelTests
    {
        [Test]
        static void AProblemKeepsItsText()
        {
            Problem problem = Problem.Parse(Fixtures.Stripes);
            Check.Equal("rayé <b> 6x4", $"{problem.Name} {problem.Width}x{problem.Height}");
            Check.Equal(Fixtures.Stripes, problem.ToJson());
            Check.Same(new[] { ".🌲", "🌲🌲" }, problem.ParseLevel(".🌲\n🌲🌲").Rows);
            Check.Equal(0x8fc46a, Problem.Builtin("tower-defense").GetTile("grass").Rgb);
        }

        [Test]
        static void BadProblemsAndLevelsAreExplained()
        {
            Problem problem = Problem.Builtin("binary");
            Check.Fails(LevelsmithError.Problem, () => Problem.Parse(Fixtures.Stripes.Replace("goals", "gaols")),
                "gaols");
            Check.Fails(LevelsmithError.Level, () => problem.ParseLevel("..\n.Z"), "Z");
            Check.Throws<ArgumentException>(() => problem.GetTile("lava"), "lava", "wall");
            Check.Throws<ArgumentException>(() => new Level(problem, 2, 2, new byte[3]), "3 tiles", "2x2");
            Check.Throws<ArgumentException>(() => new Level(problem, 2, 1, new byte[] { 0, 9 }), "(1, 0)", "tile 9");
            Check.Throws<ArgumentOutOfRangeException>(() => problem.ParseLevel("..\n.#")[2, 0].ToString(), "(2, 0)");
            Check.Throws<ArgumentOutOfRangeException>(() => problem.ParseLevel("..\n.#")[-1, 1].ToString(), "(-1, 1)");
        }

        [Test]
        static void AnEvaluationHasThePathAndTheMisses()
        {
            LevelEvaluation evaluation = Problem.Builtin("tower-defense").ParseLevel("S=.\n.=B").Evaluate();
            MetricResult path = evaluation["path"];
            Check.That(!evaluation.IsValid && path.IsPath && path.Value == 4 && path.Moves == null,
                "the short road is measured");
            Check.Same(new[] { new Cell(0, 0), new Cell(1, 0), new Cell(1, 1), new Cell(2, 1) }, path.Cells);
            GoalResult road = evaluation.Goals.Single(goal => goal.Metric.Name == "road");
            Check.That(!road.IsMet && road.MissedBy == -46 && road.Penalty > 0, "the road is 46 short");
            Check.Mentions(evaluation.ToJson(), "tower_sites");
            Check.Throws<KeyNotFoundException>(() => evaluation["paht"].ToString(), "paht", "path");
        }

        [Test]
        static void AMetricSaysWhyItHasNoValue()
        {
            MetricResult path = Problem.Builtin("tower-defense").ParseLevel("S.B").Evaluate()["path"];
            Check.That(path.Status == MetricStatus.Unreachable && double.IsNaN(path.Value), "there is no road");
        }

        [Test]
        static void APuzzleComesWithItsMoves() =>
            Check.Equal("rR", Problem.Builtin("sokoban").ParseLevel("@-$.").Evaluate()["moves"].Moves);

        [Test]
        static void APictureCanStartFromEitherEdge()
        {
            Level level = Problem.Builtin("tower-defense").ParseLevel("...\n===");
            LevelPicture picture = level.Draw(8);
            Check.Equal("24x16", $"{picture.Width}x{picture.Height}");
            const int firstCentre = (4 * 24 + 4) * 4;
            Check.Same(new byte[] { 0x8f, 0xc4, 0x6a, 0xff }, picture.ToRgba().Skip(firstCentre).Take(4));
            Check.Same(new byte[] { 0xe3, 0xc9, 0x96, 0xff }, picture.ToRgba(bottomUp: true).Skip(firstCentre).Take(4));
            Check.Fails(LevelsmithError.Argument, () => level.Draw(0));
            Check.Fails(LevelsmithError.Argument, () => level.Draw(int.MaxValue));
        }
    }
}
