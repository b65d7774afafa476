using System;
using System.Threading;

namespace Levelsmith.Tests
{
    static class HostMetricTests
    {
        [Test]
        static void TheGamesMetricSteersSearchAfterACollection()
        {
            Generator generator = Generator.Search(Hosted(Measure));
            Fixtures.Collect();
            GeneratedLevel level = generator.Generate(1);
            Check.That(level.IsValid && Measure("forêt", level) >= 18, "the level has its trees");
            Check.Equal(6.0, level.Evaluate()["width"].Value);
        }

        [Test]
        static void WithNoHostAMetricIsUnanswered() =>
            Check.Equal(MetricStatus.Unanswered,
                Problem.Parse(Fixtures.Stripes).ParseLevel("..").Evaluate()["width"].Status);

        [Test]
        static void ItsExceptionComesOutOfTheCallThatAsked()
        {
            bool isBroken = true;
            Problem problem = Hosted(
                (metric, level) => isBroken ? throw new FormatException("mine") : Measure(metric, level));
            var quick = new GenerateOptions { Effort = 1 };
            Check.Throws<FormatException>(() => problem.ParseLevel("..").Evaluate(), "mine");
            Check.Throws<FormatException>(() => Generator.Search(problem).Generate(0, quick), "mine");
            Check.Throws<FormatException>(() => Generator.Search(problem).Animate(0, quick), "mine");
            using (TrainingJob job = TrainingJob.Start(problem, new TrainingOptions { Threads = 1 }))
                Check.Throws<FormatException>(() => Fixtures.PollUntil(job, _ => false), "mine");
            isBroken = false;
            Check.That(Generator.Search(problem).Generate(0).IsValid, "it works again");
        }

        [Test]
        static void ItMayCallTheLibraryButNotShutItDown()
        {
            Level inner = Hosted(Measure).ParseLevel("🌲🌲🌲");
            Problem outer = Hosted((metric, level) => inner.Evaluate()["forêt"].Value * 10 + Measure("forêt", level));
            Check.Equal(31.0, outer.ParseLevel("..🌲").Evaluate()["width"].Value);
            Problem rash = Hosted((metric, level) =>
            {
                LevelsmithLibrary.Shutdown();
                return 0;
            });
            Check.Throws<InvalidOperationException>(() => rash.ParseLevel("..").Evaluate(), "shut down");
        }

        [Test]
        static void ItMayCancelItsJobButNotDisposeOfIt()
        {
            Action stop = null;
            Problem problem = Hosted((metric, level) =>
            {
                stop();
                return 0;
            });
            using (TrainingJob job = TrainingJob.Start(problem, new TrainingOptions { Threads = 1 }))
            {
                stop = job.Dispose;
                Check.Throws<InvalidOperationException>(() => Fixtures.PollUntil(job, _ => false), "Cancel");
                stop = job.Cancel;
                Check.That(Fixtures.PollUntil(job, _ => false).Done < 1, "it stopped early");
            }
        }

        [Test]
        static void AskingItMakesNoGarbage()
        {
            int asked = 0;
            Generator generator = Generator.Search(Problem.Parse(Fixtures.Stripes))
                .WithHostMetric((metric, level) => asked++ * 0);
            long bytes = Check.Allocated(() => generator.Generate(0, new GenerateOptions { Effort = 1 }));
            Check.That(asked > 2000 && bytes < 1000, $"{asked} questions took only the level's own {bytes} bytes");
        }

        [Test]
        static void TrainingAsksOnlyOnThePollingThread()
        {
            Thread polling = Thread.CurrentThread;
            int here = 0, elsewhere = 0;
            Problem problem = Hosted((metric, level) => Thread.CurrentThread == polling ? here++ % 30 : elsewhere++);
            using (TrainingJob job = TrainingJob.Start(problem, new TrainingOptions { Threads = 1 }))
                Fixtures.PollUntil(job, _ => here > 1000);
            Check.That(here > 1000 && elsewhere == 0, "every question came through Poll");
        }

        static Problem Hosted(HostMetric metric) => Problem.Parse(Fixtures.Stripes).WithHostMetric(metric);

        static double Measure(string metric, Level level) =>
            metric == "forêt" ? Array.FindAll(level.ToArray(), tile => tile == 1).Length : level.Width;
    }
}
