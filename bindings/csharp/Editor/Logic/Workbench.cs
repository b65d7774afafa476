using System;
using System.IO;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;

namespace Levelsmith.Authoring
{
    /// <summary>
    /// All that the editor window does, apart from drawing: one problem, its training and its preview.
    /// </summary>
    internal sealed class Workbench : IDisposable
    {
        const int PreviewCount = 6;
        // A tenth of the default, so that goals which cannot be met show quickly.
        const int PreviewEffort = 30;

        readonly string modelPath;
        readonly TrainingRecord record;
        Generator generator;
        TrainingJob job;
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

        public Problem Problem { get; }

        public bool IsTraining => job != null;

        public bool HasTrainedModel { get; private set; }

        public bool IsPreviewing => preview != null;

        public TrainingProgress Progress { get; private set; }

        /// <summary>A new array each time that a preview arrives.</summary>
        public GeneratedLevel[] Levels { get; private set; } = new GeneratedLevel[0];

        public static string Caption(GeneratedLevel level)
        {
            if (!level.IsValid)
            {
                var missed = level.Evaluate().Goals.Where(goal => !goal.IsMet).Select(goal => goal.Metric.Name);
                return $"Seed {level.Seed}: misses {string.Join(", ", missed)}";
            }
            string maker = level.Origin == LevelOrigin.Policy
                ? "by the network"
                : level.Origin == LevelOrigin.Repair ? "repaired" : "by search";
            return $"Seed {level.Seed}: {maker}";
        }

        public void Train(double seconds)
        {
            StopJob();
            Directory.CreateDirectory(Path.GetDirectoryName(modelPath));
            File.Delete(modelPath);
            File.Delete(modelPath + ".checkpoint");
            record.Reset(Problem.ToJson());
            record.seconds = seconds;
            StartJob();
        }

        public void Cancel()
        {
            record.isRunning = false;
            job?.Cancel();
        }

        public byte[] ExportModel() => generator.ExportModel();

        /// <summary>Starts on new levels, which a later <see cref="Update"/> collects.</summary>
        public void Preview(long seed, bool raw)
        {
            firstSeed = seed;
            isRaw = raw;
            previewCancellation?.Cancel();
            previewCancellation = new CancellationTokenSource();
            var options = new GenerateOptions { Raw = raw && HasTrainedModel, Effort = PreviewEffort, Threads = 1 };
            preview = generator.GenerateBatchAsync(seed, PreviewCount, options, previewCancellation.Token);
        }

        /// <summary>Never waits. It throws once for a job or a preview that has failed.</summary>
        public void Update()
        {
            if (job != null) PollJob();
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
            generator.Dispose();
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
                Threads = threads,
                ModelPath = modelPath,
                Resume = true,
            });
            record.isRunning = true;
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
            Preview(firstSeed, isRaw);
            earlier.Dispose();
        }
    }
}
