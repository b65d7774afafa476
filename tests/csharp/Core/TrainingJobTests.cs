using System;
using System.IO;

namespace Levelsmith.Tests
{
    static class TrainingJobTests
    {
        [Test]
        static void AFileThatCannotBeWrittenIsAWarningOfEitherJob()
        {
            string folder = Directory.CreateDirectory(Path.Combine(Fixtures.Scratch, "run")).FullName;
            Func<string, TrainingOptions> options = name =>
                new TrainingOptions { Steps = long.MaxValue, Threads = 1, ModelPath = Path.Combine(folder, name) };
            using (TrainingJob tiles = TrainingJob.Start(Problem.Parse(Fixtures.Tiny), options("tiles.onnx")))
            using (GameTrainingJob game = GameTrainingJob.Start("binary", options("game.onnx")))
            {
                Check.That(tiles.TakeWarning() == null && game.TakeWarning() == null, "all is well at first");
                Directory.Move(folder, folder + " moved");
                File.WriteAllText(folder, "in the way");
                string ofTiles = null, ofGame = null;
                while (ofTiles == null || ofGame == null)
                {
                    Check.That(!tiles.Poll().IsFinished && !game.Poll().IsFinished, "both go on");
                    ofTiles = ofTiles ?? tiles.TakeWarning();
                    ofGame = ofGame ?? game.TakeWarning();
                    System.Threading.Thread.Sleep(10);
                }
                Check.Mentions(ofTiles, "tiles.onnx");
                Check.Mentions(ofGame, "game.onnx");
            }
        }

        [Test]
        static void AJobTrainsTheCommandsModel()
        {
            string theirs = Path.Combine(Fixtures.Scratch, "theirs.onnx");
            Fixtures.Command($"train examples/mine.json --out '{theirs}' --steps 65536 --seed 5");
            Problem problem = Problem.Load(File.ReadAllBytes("examples/mine.json"));
            Generator generator;
            using (TrainingJob job = TrainingJob.Start(problem, new TrainingOptions { Steps = 65536, Seed = 5 }))
            {
                TrainingProgress last = Fixtures.PollUntil(job, _ => false);
                Check.That(last.HasGenerator && last.Done == 1 && last.Steps == 65536 && last.Health.Entropy > 0,
                    "it reports its end");
                generator = job.GetGenerator();
            }
            Check.Equal(Fixtures.Command($"generate '{theirs}' --seed 2 --raw"),
                generator.Generate(2, new GenerateOptions { Raw = true }).ToString());
        }

        [Test]
        static void ACancelledJobCanBeResumed()
        {
            var options = new TrainingOptions
            {
                Seconds = 3600, Threads = 1, Resume = true, ModelPath = Path.Combine(Fixtures.Scratch, "m.onnx"),
            };
            TrainingProgress stopped;
            using (TrainingJob job = TrainingJob.Start(Problem.Builtin("zelda"), options))
            {
                Fixtures.PollUntil(job, progress => progress.Steps > 50000);
                job.Cancel();
                stopped = Fixtures.PollUntil(job, _ => false);
            }
            Check.That(stopped.Done < 1, "it stopped early");
            using (TrainingJob job = TrainingJob.Start(Problem.Builtin("zelda"), options))
                Check.That(Fixtures.PollUntil(job, progress => progress.Steps > 0).Steps >= stopped.Steps,
                    "it goes on from there");
        }

        [Test]
        static void ARecipeEvolvesForItsGenerations()
        {
            foreach (string recipe in new[] { "wang-snn-snake", "{\"version\": 1, \"preset\": \"wang-snn-snake\"}" })
            {
                var options = new TrainingOptions { Recipe = recipe, Generations = 3, Threads = 1 };
                using (TrainingJob job = TrainingJob.Start(Problem.Builtin("tower-defense"), options))
                {
                    TrainingProgress last = Fixtures.PollUntil(job, _ => false);
                    Check.That(last.Generation == 3 && last.BestFitness > last.MeanFitness && last.HasGenerator,
                        "it reports on its last generation");
                }
            }
        }

        [Test]
        static void ATrialReportsControlAndCollapse()
        {
            var options = new TrainingOptions { Steps = 16384, Threads = 1 };
            using (TrainingJob job = TrainingJob.Start(Problem.Parse(Fixtures.Tiny), options))
            {
                TrainingProgress last = Fixtures.PollUntil(job, _ => false);
                Check.That(last.IsCollapsing && last.Control > 0 && last.MeanReward != 0, "it has the trial's figures");
            }
        }

        [Test]
        static void BadOptionsAreExplained()
        {
            Problem zelda = Problem.Builtin("zelda");
            Check.Fails(LevelsmithError.Argument,
                () => TrainingJob.Start(zelda, new TrainingOptions { Seconds = 1, Steps = 1 }), "Set one");
            Check.Fails(LevelsmithError.Argument,
                () => TrainingJob.Start(zelda, new TrainingOptions { Seconds = double.NaN }), "NaN");
            Check.Throws<ArgumentOutOfRangeException>(
                () => TrainingJob.Start(zelda, new TrainingOptions { Steps = -1 }), "Steps is -1");
            Check.Throws<ArgumentOutOfRangeException>(
                () => TrainingJob.Start(zelda, new TrainingOptions { Generations = -1 }), "Generations is -1");
            Check.Throws<LevelsmithException>(
                () => TrainingJob.Start(zelda, new TrainingOptions { Recipe = "altier" }), "altieri");
        }
    }
}
