using System;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>How a <see cref="ReportJob"/> is going.</summary>
    public struct ReportProgress
    {
        internal ReportProgress(float done, bool isFinished)
        {
            Done = done;
            IsFinished = isFinished;
        }

        /// <summary>The share of the work that is done, from 0 to 1.</summary>
        public float Done { get; }

        /// <summary>Whether the report can be read.</summary>
        public bool IsFinished { get; }
    }

    /// <summary>
    /// Judges a generator or runs a study, on the library's own threads. Keep it, poll it, and dispose of it.
    /// </summary>
    public sealed class ReportJob : IDisposable
    {
        readonly Handle handle;

        ReportJob(ulong id, MetricHost host) =>
            handle = new Handle(id, Native.lsm_report_free, nameof(ReportJob), host);

        /// <summary>
        /// Starts to measure yield, control error, time and expressive range, for a generator's network, for search
        /// and for chance.
        /// </summary>
        public static ReportJob Judge(Generator generator, ReportOptions options = null)
        {
            Handle source = Status.NotNull(generator, nameof(generator)).Handle;
            LsmReportOptions native = ReportOptions.ToNative(options);
            source.Check(Native.lsm_report_judge(source.Id, ref native, out ulong id));
            return new ReportJob(id, source.Host);
        }

        /// <summary>
        /// Starts "adversarial", "evolution", "generalisation", "momentum" or "tower-defense", which trains many
        /// generators and takes minutes.
        /// </summary>
        public static ReportJob Study(string name, ReportOptions options = null)
        {
            LevelsmithLibrary.Require();
            LsmReportOptions native = ReportOptions.ToNative(options);
            Status.Check(Native.lsm_report_study(Buffers.Encode(name, nameof(name)), ref native, out ulong id));
            return new ReportJob(id, null);
        }

        /// <summary>
        /// Reports without waiting, and throws if the job has failed. A host metric is called from here, as in
        /// <see cref="TrainingJob.Poll"/>.
        /// </summary>
        public ReportProgress Poll()
        {
            handle.Check(Native.lsm_report_poll(handle.Id, out float done, out uint isFinished));
            return new ReportProgress(done, isFinished != 0);
        }

        /// <summary>The finished report's tables, curves and levels. Before then, it throws.</summary>
        public string ToJson() => Buffers.ReadText((byte[] text, ulong capacity, out ulong needed) =>
            Native.lsm_report_get_json(handle.Id, text, capacity, out needed));

        /// <summary>The finished report as one page that needs no other file. Before then, it throws.</summary>
        public string ToHtml() => Buffers.ReadText((byte[] text, ulong capacity, out ulong needed) =>
            Native.lsm_report_get_html(handle.Id, text, capacity, out needed));

        /// <summary>Cancels the job if it is running, and waits for its threads.</summary>
        public void Dispose() => handle.DisposeJob("Do so after Poll returns.");
    }
}
