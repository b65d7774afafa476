using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Threading;
using System.Threading.Tasks;

namespace Levelsmith.Authoring
{
    /// <summary>
    /// All that the editor window does, apart from drawing: one problem, its training, its preview and its report.
    /// </summary>
    internal sealed class Workbench : IDisposable
    {
        const int PreviewCount = 6;
        // A tenth of the default, so that goals which cannot be met show quickly.
        const int PreviewEffort = 30;

        readonly string modelPath;
        readonly TrainingRecord record;
        Generator generator;
        // The generator with the preview's controls set, if any is on.
        Generator aimed;
        IReadOnlyList<ControlSlider> sliders;
        TrainingJob job;
        string jobWarning;
        ReportJob report;
        float previewedYield;
        Task<GeneratedLevel[]> preview;
        CancellationTokenSource previewCancellation;
        long firstSeed;
        bool isRaw;

        /// <summary>
        /// Takes over <paramref name="untrained"/>, and picks up the record's run if it is of the same problem.
        /// </summary>
        public Workbench(Generator untrained, string modelPath, TrainingRecord record)
        {
            this.modelPath = modelPath;
            this.record = record;
            generator = untrained;
            Problem = untrained.Problem;
            if (record.problem != Problem.ToJson()) record.Reset("");
            else if (record.isRunning) StartJob();
            else if (File.Exists(modelPath)) Adopt(Generator.Load(File.ReadAllBytes(modelPath)));
        }

        /// <summary>Raised by <see cref="Update"/> with the path of the page that it has written.</summary>
        public event Action<string> Judged;

        public Problem Problem { get; }

        public bool IsTraining => job != null;

        public bool HasTrainedModel { get; private set; }

        public bool IsPreviewing => preview != null;

        public bool IsJudging => report != null;

        public float JudgedShare { get; private set; }

        public TrainingProgress Progress { get; private set; }

        public string Summary => Progress.Steps == 0
            ? ""
            : $"{Progress.Steps:N0} steps in {Progress.Seconds:0} s" + (Progress.Generation == 0
                ? ""
                : $"; generation {Progress.Generation:N0}, best fitness {Progress.BestFitness:0.##}");

        /// <summary>Null if all is well.</summary>
        public string Warning => record.isCollapsing
            ? "Training is collapsing: most of its valid levels are alike. " +
              "Try looser goals, or a recipe with a higher \"entropy\" or \"edit_cost\"."
            : jobWarning;

        /// <summary>Why the first of the levels that miss does so, or null.</summary>
        public string Shortfall => Levels.FirstOrDefault(level => !level.IsValid)?.Shortfall;

        /// <summary>A new array each time that a preview arrives.</summary>
        public GeneratedLevel[] Levels { get; private set; } = new GeneratedLevel[0];

        public static string Caption(GeneratedLevel level)
        {
            if (!level.IsValid)
                return $"Seed {level.Seed}: misses {string.Join(", ", level.MissedGoals.Union(level.MissedControls))}";
            string maker = level.Origin == LevelOrigin.Policy
                ? "by the network"
                : level.Origin == LevelOrigin.Repair ? "repaired"
                : level.Origin == LevelOrigin.Maze ? "as a maze" : "by search";
            return $"Seed {level.Seed}: {maker}";
        }

        public void Train(double seconds, string recipe = "")
        {
            // Tried first, so that a mistake in it does not cost the earlier run.
            if (recipe != "")
                TrainingJob.Start(Problem, new TrainingOptions { Recipe = recipe, Threads = 1 }).Dispose();
            StopJob();
            Directory.CreateDirectory(Path.GetDirectoryName(modelPath));
            File.Delete(modelPath);
            File.Delete(modelPath + ".checkpoint");
            record.Reset(Problem.ToJson());
            record.seconds = seconds;
            record.recipe = recipe;
            StartJob();
        }

        public void Cancel()
        {
            record.isRunning = false;
            job?.Cancel();
        }

        public byte[] ExportModel() => generator.ExportModel();

        /// <summary>Starts a report on the generator as it is now, without the preview's controls.</summary>
        public void Judge(ReportOptions options = null)
        {
            StopJudging();
            report = ReportJob.Judge(generator, options);
        }

        public void StopJudging()
        {
            report?.Dispose();
            report = null;
            JudgedShare = 0;
        }

        /// <summary>Starts on new levels, which a later <see cref="Update"/> collects.</summary>
        public void Preview(long seed, bool raw, IReadOnlyList<ControlSlider> controls = null)
        {
            firstSeed = seed;
            isRaw = raw;
            sliders = controls;
            previewCancellation?.Cancel();
            preview = null;
            Aim();
            previewCancellation = new CancellationTokenSource();
            var options = new GenerateOptions { Raw = raw && HasTrainedModel, Effort = PreviewEffort, Threads = 1 };
            preview = (aimed ?? generator).GenerateBatchAsync(seed, PreviewCount, options, previewCancellation.Token);
        }

        /// <summary>Never waits. It throws once for a job, a report or a preview that has failed.</summary>
        public void Update()
        {
            if (job != null) PollJob();
            if (report != null) PollReport();
            if (preview == null || !preview.IsCompleted) return;
            Task<GeneratedLevel[]> finished = preview;
            preview = null;
            if (!finished.IsCanceled) Levels = finished.GetAwaiter().GetResult();
        }

        /// <summary>Leaves the record as it is, so that another workbench can go on with the run.</summary>
        public void Dispose()
        {
            previewCancellation?.Cancel();
            job?.Dispose();
            report?.Dispose();
            aimed?.Dispose();
            generator.Dispose();
        }

        void Aim()
        {
            aimed?.Dispose();
            aimed = null;
            if (sliders == null) return;
            foreach (ControlSlider slider in sliders.Where(it => it.isOn))
                using (Generator earlier = aimed)
                    aimed = (earlier ?? generator).WithControl(slider.metric, AsShown(slider.value));
        }

        // A plain cast would ask for 0.15000000596 where the slider shows 0.15.
        static double AsShown(float value) => (double)(decimal)value;

        void PollReport()
        {
            string path = Path.Combine(Path.GetDirectoryName(modelPath), "report.html");
            bool isRunning = false;
            try
            {
                ReportProgress progress = report.Poll();
                JudgedShare = progress.Done;
                isRunning = !progress.IsFinished;
                if (isRunning) return;
                Directory.CreateDirectory(Path.GetDirectoryName(path));
                LevelsmithLibrary.WriteFile(path, Encoding.UTF8.GetBytes(report.ToHtml()));
            }
            finally
            {
                if (!isRunning) StopJudging();
            }
            Judged?.Invoke(path);
        }

        void StartJob()
        {
            // Cleared first, so that a run which cannot start is not tried again at every reload.
            record.isRunning = false;
            // One core is left for the editor.
            int threads = Math.Max(1, Environment.ProcessorCount - 1);
            job = TrainingJob.Start(Problem, new TrainingOptions
            {
                Seconds = record.seconds,
                Recipe = record.recipe,
                Threads = threads,
                ModelPath = modelPath,
                Resume = true,
            });
            record.isRunning = true;
            jobWarning = null;
            previewedYield = -1;
            Progress = default(TrainingProgress);
        }

        void StopJob()
        {
            job?.Dispose();
            job = null;
            record.isRunning = false;
        }

        void PollJob()
        {
            try
            {
                Progress = job.Poll();
            }
            catch (LevelsmithException)
            {
                StopJob();
                throw;
            }
            jobWarning = job.TakeWarning() ?? jobWarning;
            record.Add(Progress);
            if (Progress.HasGenerator && (Progress.IsFinished || Progress.BestYield > previewedYield))
            {
                previewedYield = Progress.BestYield;
                Adopt(job.GetGenerator());
            }
            if (Progress.IsFinished) StopJob();
        }

        void Adopt(Generator trained)
        {
            Generator earlier = generator;
            generator = trained;
            HasTrainedModel = true;
            Preview(firstSeed, isRaw, sliders);
            earlier.Dispose();
        }
    }
}
