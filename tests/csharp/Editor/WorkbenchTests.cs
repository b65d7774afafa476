using System;
using System.Collections.Generic;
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
        static void EveryPresetIsOffered()
        {
            string[] recipes = RecipeChoice.Names.Select(name => new RecipeChoice { name = name }.Recipe).ToArray();
            var presets = Directory.GetFiles("recipes", "*.json").Select(Path.GetFileNameWithoutExtension);
            Check.Same(new[] { "" }.Concat(presets.OrderBy(name => name)).Concat(new[] { new RecipeChoice().json }),
                recipes);
        }

        [Test]
        static void ARecipeLastsThroughAReloadAndABadOneCostsNothing()
        {
            var record = new TrainingRecord();
            using (Workbench bench = OpenTiny(record))
            {
                bench.Train(3600, new RecipeChoice().json);
                UpdateUntil(bench, () => bench.Progress.Generation > 0);
            }
            using (Workbench bench = OpenTiny(record))
            {
                Check.Throws<LevelsmithException>(() => bench.Train(10, "{\"version\": 1, \"windo\": 3}"), "windo");
                UpdateUntil(bench, () => bench.Progress.Steps > 0);
                long resumedAt = bench.Progress.Steps;
                UpdateUntil(bench, () => bench.Progress.Steps > resumedAt);
                Check.Mentions(bench.Summary, "generation");
                Check.That(bench.IsTraining && record.seconds == 3600, "the earlier run goes on");
            }
        }

        [Test]
        static void ACollapsingRunIsWarnedOf()
        {
            using (Workbench bench = OpenTiny(new TrainingRecord()))
            {
                Check.Equal(null, bench.Warning);
                bench.Train(0.3);
                UpdateUntil(bench, () => !bench.IsTraining);
                Check.Mentions(bench.Warning, "collapsing");
            }
        }

        [Test]
        static void SlidersThatAreOnSteerThePreview()
        {
            Generator zelda = Generator.Builtin("zelda");
            List<ControlSlider> sliders = ControlSlider.For(zelda, new ControlSlider[0]);
            using (Workbench bench = Open("zelda", new TrainingRecord()))
            {
                Action<Generator> showsLevelsOf = expected =>
                {
                    bench.Preview(7, false, sliders);
                    UpdateUntil(bench, () => !bench.IsPreviewing);
                    Check.Same(expected.Generate(7).Rows, bench.Levels[0].Rows);
                };
                sliders[0].Set(28);
                sliders[1].Set(2.6f);
                sliders.ForEach(slider => slider.isOn = true);
                showsLevelsOf(zelda.WithControl("path", 28).WithControl("enemies", 3));
                sliders.ForEach(slider => slider.isOn = false);
                showsLevelsOf(zelda);
                Check.Equal(null, bench.Shortfall);
            }
            sliders[0].isOn = true;
            Check.Same(new[] { "path True 50", "difficulty False 50%" },
                ControlSlider.For(Generator.Builtin("tower-defense"), sliders)
                    .Select(it => $"{it.metric} {it.isOn} " + (it.isWhole ? $"{it.value}" : $"{it.value * 100}%")));
        }

        [Test]
        static void JudgingWritesOnePageUnlessItIsStopped()
        {
            using (Workbench bench = OpenTiny(new TrainingRecord()))
            {
                var pages = new List<string>();
                bench.Judged += pages.Add;
                bench.Judge();
                bench.StopJudging();
                bench.Update();
                bench.Judge(new ReportOptions { Count = 100 });
                UpdateUntil(bench, () => !bench.IsJudging);
                Check.Mentions(File.ReadAllText(pages.Single()), "Judging tiny", "100 levels");
            }
        }

        [Test]
        static void AnAssetIsReplacedWhole()
        {
            string path = Path.Combine(Fixtures.Scratch, FileNames.Safe("../<b>é"));
            LevelsmithLibrary.WriteFile(path, new byte[] { 1, 2, 3 });
            // As a killed writer leaves it: with no lock.
            File.WriteAllText(Path.Combine(Fixtures.Scratch, ".levelsmith-0123456789abcdef.tmp"), "half");
            LevelsmithLibrary.WriteFile(path, new byte[] { 4 });
            Check.Same(new byte[] { 4 }, File.ReadAllBytes(path));
            string taken = Directory.CreateDirectory(Path.Combine(Fixtures.Scratch, "taken")).FullName;
            Check.Throws<IOException>(() => LevelsmithLibrary.WriteFile(taken, new byte[1]));
            Check.Same(new[] { "____b_é" }, Directory.GetFiles(Fixtures.Scratch).Select(Path.GetFileName));
        }

        static Workbench Open(string name, TrainingRecord record) =>
            new Workbench(Generator.Builtin(name), Path.Combine(Fixtures.Scratch, "cache", "m.onnx"), record);

        static Workbench OpenTiny(TrainingRecord record) => new Workbench(
            Generator.Search(Problem.Parse(Fixtures.Tiny)), Path.Combine(Fixtures.Scratch, "cache", "m.onnx"), record);

        static void UpdateUntil(Workbench bench, Func<bool> isReached)
        {
            for (bench.Update(); !isReached(); bench.Update()) Thread.Sleep(1);
        }
    }
}
