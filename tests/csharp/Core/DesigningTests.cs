using System;
using System.Linq;

namespace Levelsmith.Tests
{
    /// <summary>Controls, pins and repair.</summary>
    static class DesigningTests
    {
        [Test]
        static void DeclaredControlsAreListed()
        {
            Check.Same(new[] { "path 16 32", "enemies 2 5" },
                Generator.Builtin("zelda").Controls.Select(it => $"{it.Metric} {it.Min} {it.Max}"));
            Check.Equal("mur \"é\\", Generator.Search(Problem.Parse(Fixtures.Tiny)).Controls.Single().Metric);
            Check.Equal(0, Generator.Search(Problem.Parse(Fixtures.Stripes)).Controls.Count);
        }

        [Test]
        static void ATiledMapIsReadByItsNumbersAndLayer()
        {
            byte[] map = System.Text.Encoding.UTF8.GetBytes("<map orientation='orthogonal' width='3' height='1'>" +
                "<layer name='\"A\"' width='3' height='1'><data encoding='csv'>0,7,0</data></layer>" +
                "<layer name='Art' width='3' height='1'><data encoding='csv'>1,1,1</data></layer></map>");
            Problem binary = Problem.Builtin("binary");
            Check.Equal(".#.", binary.ReadLevels(map, "0=floor,*=wall", "\"A\"").Single().Rows.Single());
            Check.Equal(2, binary.ReadLevels(System.Text.Encoding.UTF8.GetBytes(".#\n\n##")).Count);
            Check.Fails(LevelsmithError.Argument, () => binary.ReadLevels(map, "0=flor"), "floor");
        }

        [Test]
        static void ControlsAimTheirMetrics()
        {
            Generator zelda = Generator.Builtin("zelda");
            GeneratedLevel level = zelda.WithControl("path", 30).WithControl("enemies", 4).Generate(1);
            LevelEvaluation found = level.Evaluate();
            Check.That(Math.Abs(found["path"].Value - 30) <= 3 && found["enemies"].Value == 4, "both are met");
            Check.That(level.IsValid && level.Shortfall == null && level.MissedControls.Count == 0, "none is missed");
            Check.Fails(LevelsmithError.Argument, () => zelda.WithControl("pth", 20), "pth", "path");
        }

        [Test]
        static void AMissedControlIsNamedAndExplained()
        {
            Generator generator = Generator.Builtin("binary").WithControl("path", 5000);
            var quick = new GenerateOptions { Effort = 1 };
            GeneratedLevel level = generator.Generate(1, quick);
            Check.That(!level.IsValid, "it is not valid");
            Check.Same(new[] { "path" }, level.MissedControls);
            Check.Mentions(level.Shortfall, "seed 1", "path", "No level can do better");
            Check.Equal(level.Shortfall, generator.Animate(1, quick).Result.Shortfall);
            GeneratedLevel[] batch = generator.GenerateBatch(1, 2, quick);
            Check.Equal(level.Shortfall, batch[0].Shortfall);
            Check.Mentions(batch[1].Shortfall, "seed 2", "path");
        }

        [Test]
        static void AMissedControlAloneMakesALevelInvalid()
        {
            Generator chance = Generator.Random(Problem.Parse(Fixtures.Tiny));
            string walls = chance.Controls[0].Metric;
            GeneratedLevel level = chance.WithPins("##", "#?").WithControl(walls, 1).Generate(0);
            Check.That(!level.IsValid && level.MissedGoals.Count == 0 && level.MissedControls.Single() == walls,
                "only the control is missed");
        }

        [Test]
        static void PinsAreKeptAndSetTheSize()
        {
            Generator binary = Generator.Builtin("binary");
            string edge = new string(binary.Problem.Tiles[1].Symbol[0], 20);
            Generator pinned =
                binary.WithPins(new[] { edge }.Concat(Enumerable.Repeat(new string('?', 20), 17)).ToArray());
            Check.That(pinned.Width == 20 && pinned.Height == 18 && binary.Width == binary.Problem.Width,
                "the copy has the pins' size");
            foreach (GeneratedLevel level in pinned.GenerateBatch(0, 2).Concat(new[] { pinned.Generate(2) }))
                Check.That(level.IsValid && level.Height == 18 && level.Rows[0] == edge, "the pins are kept");
            Check.Fails(LevelsmithError.Level, () => binary.WithPins("??", "?"));
            Check.Fails(LevelsmithError.Level, () => binary.WithPins());
        }

        [Test]
        static void OnlyARegionIsMadeAnew()
        {
            Generator binary = Generator.Builtin("binary");
            Level before = binary.Generate(1);
            GeneratedLevel after = binary.WithRegion(before, new Cell(1, 6), 8, 5).Generate(2);
            Cell[] changed = Changes(before, after);
            Check.That(after.IsValid && changed.Length > 0, "it is new");
            Check.That(changed.All(cell => cell.X >= 1 && cell.X < 9 && cell.Y >= 6 && cell.Y < 11), "the rest stays");
            Check.Fails(LevelsmithError.Argument, () => binary.WithRegion(before, new Cell(1, 1), 99, 1), "fit");
            Check.Throws<ArgumentOutOfRangeException>(() => binary.WithRegion(before, new Cell(-1, 0), 1, 1), "-1");
        }

        [Test]
        static void ARepairMakesFewEdits()
        {
            Generator zelda = Generator.Builtin("zelda");
            Problem problem = zelda.Problem;
            Level keyless = problem.ParseLevel(
                zelda.Generate(1).ToString().Replace(problem.GetTile("key").Symbol, problem.Tiles[0].Symbol));
            GeneratedLevel mended = zelda.WithRepair(keyless).Generate(0);
            Check.That(!keyless.Evaluate().IsValid && mended.IsValid && Changes(keyless, mended).Length <= 3,
                "it is mended");
        }

        [Test]
        static void TheBaselineIsChance()
        {
            GeneratedLevel level = Generator.Random(Problem.Builtin("zelda")).Generate(0);
            Check.Equal(LevelOrigin.Random, level.Origin);
            Check.Same(level.Evaluate().Goals.Where(goal => !goal.IsMet).Select(goal => goal.Metric.Name),
                level.MissedGoals);
            Check.That(level.MissedGoals.Count > 0, "nothing is repaired");
        }

        static Cell[] Changes(Level before, Level after) => Enumerable.Range(0, before.Width * before.Height)
            .Select(place => new Cell(place % before.Width, place / before.Width))
            .Where(cell => before[cell].Index != after[cell].Index).ToArray();
    }
}
