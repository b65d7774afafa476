using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>How much work a <see cref="ReportJob"/> does.</summary>
    public sealed class ReportOptions
    {
        /// <summary>The levels that each generator is judged on, from 100 to 100,000; or 0 for 500.</summary>
        public int Count { get; set; }

        /// <summary>For a study, the length of each timed training run; or 0 for 30.</summary>
        public double Seconds { get; set; }

        /// <summary>For a study's training, or 0 for one on each core.</summary>
        public int Threads { get; set; }

        internal static LsmReportOptions ToNative(ReportOptions options)
        {
            Status.Check(Native.lsm_report_options_init(out LsmReportOptions native, LsmReportOptions.ByteSize));
            if (options == null) return native;
            if (options.Count != 0) native.count = Status.NotNegative(options.Count, nameof(Count));
            if (options.Seconds != 0) native.seconds = options.Seconds;
            native.threads = Status.NotNegative(options.Threads, nameof(Threads));
            return native;
        }
    }
}
