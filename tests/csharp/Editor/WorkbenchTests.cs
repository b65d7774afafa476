using System;
using System.IO;
using System.Linq;
using System.Threading;
using Levelsmith.Authoring;

namespace Levelsmith.Tests
{
    /// <summary>The editor window, apart from its drawing.</summary>
    static class WorkbenchTests
    {
        [Test]
        static void OnlyTheLatestPreviewArrives()
        {
            using (Workbench bench = Open("zelda", new TrainingRecord()))
            {
                bench.Preview(100, raw: false);
                bench.Preview(7, raw: true);
                UpdateUntil(bench, () => !bench.IsPreviewing);
                Check.Equal(Fixtures.Command("generate zelda --seed 7"), bench.Levels[0].ToString());
                Check.Mentions(Workbench.Caption(bench.Levels[1]), "Seed 8: by ");
                GeneratedLevel cramped = Generator.Builtin("binary")
                    .Generate(3, new GenerateOptions { Width = 3, Height = 3, Raw = true });
                Check.Mentions(Workbench.Caption(cramped), "misses", "path");
            }
        }

        [Test]
        static void ARunGoesOnThroughAReloadUntilItIsCancelled()
        {
            var record = new TrainingRecord();
            Workbench bench = Open("zelda", record);
            bench.Train(3600);
            UpdateUntil(bench, () => bench.Progress.Steps > 50000);
            long steps = bench.Progress.Steps;
            LevelsmithLibrary.Shutdown();
            bench.Dispose();

            using (bench = Open("zelda", record))
            {
                UpdateUntil(bench, () => bench.Progress.Steps > 0);
                Check.That(bench.IsTraining && bench.Progress.Steps >= steps, "it resumed");
                bench.Cancel();
                UpdateUntil(bench, () => !bench.IsTraining && !bench.IsPreviewing);
                Check.That(record.done.Count >= 2 && record.done.Last() < 1, "the curve has both ends");
                Check.Same(Generator.Load(bench.ExportModel()).Generate(0).Rows, bench.Levels[0].Rows);
            }
            using (bench = Open("zelda", record))
                Check.That(bench.HasTrainedModel && !bench.IsTraining, "the model is still there to save");
            using (bench = Open("binary", record))
                Check.That(!bench.HasTrainedModel && record.done.Count == 0, "another problem starts afresh");
        }

        [Test]
        static void ARunThatCannotStartIsReportedOnce()
        {
            var record = new TrainingRecord();
            using (var bench = new Workbench(Generator.Search(Problem.Parse(Fixtures.Stripes)),
                Path.Combine(Fixtures.Scratch, "m.onnx"), record))
            {
                Check.Throws<LevelsmithException>(() => bench.Train(10), "host");
                bench.Update();
                Check.That(!bench.IsTraining && !record.isRunning, "nothing is left running");
            }
        }

        [Test]
        static void AnAssetIsReplacedWhole()
        {
            string path = Path.Combine(Fixtures.Scratch, AtomicFile.SafeName("../<b>é"));
            AtomicFile.Write(path, new byte[] { 1, 2, 3 });
            AtomicFile.Write(path, new byte[] { 4 });
            Check.Same(new byte[] { 4 }, File.ReadAllBytes(path));
            string taken = Directory.CreateDirectory(Path.Combine(Fixtures.Scratch, "taken")).FullName;
            Check.Throws<IOException>(() => AtomicFile.Write(taken, new byte[1]));
            Check.Same(new[] { "____b_é" }, Directory.GetFiles(Fixtures.Scratch).Select(Path.GetFileName));
        }

        static Workbench Open(string name, TrainingRecord record) =>
            new Workbench(Generator.Builtin(name), Path.Combine(Fixtures.Scratch, "cache", "m.onnx"), record);

        static void UpdateUntil(Workbench bench, Func<bool> isReached)
        {
            for (bench.Update(); !isReached(); bench.Update()) Thread.Sleep(1);
        }
    }
}
