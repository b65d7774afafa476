using System;
using System.IO;
using System.Linq;
using TowerDefense;

namespace Levelsmith.Tests
{
    static class DefenseTests
    {
        [Test]
        static void ScriptedRoundsEndAsTheyDoInEveryPort()
        {
            string[] lines = File.ReadAllLines("tests/data/tower-defense-rounds.txt")
                .Where(line => !line.StartsWith("#")).ToArray();
            Check.That(lines.Any(line => line.Contains("won")) && lines.Any(line => line.Contains("lost")),
                "both outcomes are listed");
            foreach (string[] fields in lines.Select(line => line.Split(' ')))
            {
                var round = new DefenseRound(
                    Problem.Builtin("tower-defense").ParseLevel(fields.Last().Replace('/', '\n')));
                while (!round.IsOver)
                {
                    ScriptedBuilder.Spend(round, int.Parse(fields[0]));
                    round.StartWave();
                    while (round.State == RoundState.Fighting) round.Tick();
                }
                Check.Equal(string.Join(" ", fields.Skip(1).Take(6)),
                    $"{round.State.ToString().ToLowerInvariant()} {round.Wave} {round.Ticks} " +
                    $"{round.LandedCount} {round.Gold} {round.Towers.Count}");
            }
        }

        [Test]
        static void ClicksBuildAndSell()
        {
            var screen = new DefenseScreen(7);
            var player = new Player(frame => screen.Update(frame, 0));
            DefenseRound round = screen.Round;
            Cell grass = round.Map.Grass[30], road = round.Map.Road[5];
            player.Click("Cannon 80");
            player.Click(road);
            Check.Equal(0, round.Towers.Count);
            player.Click(grass);
            player.Click(round.Map.Grass[31]);
            Check.That(round.Towers.Single().Cell == grass && player.Sees("Gold 40"), "it could afford one cannon");
            player.Click("Sell");
            player.Click(road);
            player.Click(grass);
            Check.That(round.Towers.Count == 0 && player.Sees("Gold 80"), "half came back");
        }

        [Test]
        static void ARoundIsWonOrLostByItsButtonsAndTheNextHasANewMap()
        {
            var screen = new DefenseScreen(7);
            var player = new Player(frame => screen.Update(frame, 0.1f));
            player.Click("Fast");
            Action<bool> play = builds =>
            {
                for (DefenseRound round = screen.Round; !round.IsOver;)
                {
                    if (builds) player.Click("Build for me");
                    player.Click("Start wave");
                    for (int frame = 0; round.State == RoundState.Fighting; frame++)
                    {
                        player.Wait();
                        if (round.Wave == 7 && frame == 45) player.Photograph("defense");
                    }
                }
            };
            play(true);
            Check.That(player.Sees("The base is safe"), "towers win");
            player.Photograph("won");
            player.Click("Next map");
            Check.Same(Generator.Builtin("tower-defense").WithControl("difficulty", 0.5).Generate(8).Rows,
                screen.Round.Map.Level.Rows);
            play(false);
            Check.That(player.Sees("The base has fallen"), "no towers lose");
        }

        [Test]
        static void EachDifficultyGivesAMapOfItsOwn()
        {
            var screen = new DefenseScreen(7);
            var player = new Player(frame => screen.Update(frame, 0));
            Action<string, double> choose = (name, wanted) =>
            {
                player.Click(name);
                LevelEvaluation map = screen.Round.Map.Level.Evaluate();
                Check.That(map.IsValid && Math.Abs(map["difficulty"].Value / wanted - 1) < 0.101, $"it is {name}");
            };
            choose("Easy", 0.15);
            choose("Hard", 0.85);
            choose("New map", 0.85);
            choose("Normal", 0.5);
            DefenseRound round = screen.Round;
            player.Click("Normal");
            Check.That(screen.Round == round, "choosing it again keeps the round");
        }

        [Test]
        static void ThePictureIsOpaqueRgbaFromTheBottomUp()
        {
            var picture = new PixelBuffer(8, 8);
            picture.Box(new Area(-5, -5, 20, 20), 0, 0x000000);
            picture.Box(new Area(0, 0, 2, 1), 0, 0x112233);
            picture.Disc(8, 8, 3, 0xffffff, 0.5f);
            Check.Same(new byte[] { 0x11, 0x22, 0x33, 0xff }, BitConverter.GetBytes(picture.Pixels[7 * 8]));
            Check.Same(new byte[] { 0x7f, 0x7f, 0x7f, 0xff }, BitConverter.GetBytes(picture.Pixels[7]));
        }
    }
}
