using System;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Levelsmith.Interop
{
    /// <summary>Lets the library call a <see cref="HostMetric"/>.</summary>
    internal sealed class MetricHost
    {
        /// <summary>IL2CPP can hand native code only static methods.</summary>
        public static readonly LsmMetricCallback Callback = Measure;

        [ThreadStatic] static ExceptionDispatchInfo pending;
        [ThreadStatic] static int depth;
        // A metric is asked for after most edits, so the level that it is lent is used again.
        [ThreadStatic] static Level spare;

        readonly HostMetric metric;
        readonly Problem problem;
        GCHandle self;
        Name[] names = new Name[0];

        public MetricHost(HostMetric metric, Problem problem)
        {
            this.metric = Status.NotNull(metric, nameof(metric));
            this.problem = problem;
            // Weak, so that a metric which captures its own generator does not keep both for ever.
            self = GCHandle.Alloc(this, GCHandleType.Weak);
        }

        ~MetricHost()
        {
            if (self.IsAllocated) self.Free();
        }

        public static bool IsMeasuring => depth > 0;

        public IntPtr User => GCHandle.ToIntPtr(self);

        public static void RethrowPending()
        {
            var failure = pending;
            pending = null;
            failure?.Throw();
        }

        [MonoPInvokeCallback(typeof(LsmMetricCallback))]
        static double Measure(IntPtr user, IntPtr metric, IntPtr tiles, uint width, uint height)
        {
            if (pending != null) return double.NaN;
            depth++;
            try
            {
                return ((MetricHost)GCHandle.FromIntPtr(user).Target).Ask(metric, tiles, (int)width, (int)height);
            }
            catch (Exception error)
            {
                // It must not unwind through native frames, so it waits until the outer call returns.
                pending = ExceptionDispatchInfo.Capture(error);
                return double.NaN;
            }
            finally
            {
                depth--;
            }
        }

        double Ask(IntPtr name, IntPtr tiles, int width, int height)
        {
            Level level = spare;
            spare = null;
            if (level == null || level.Problem != problem || level.Width != width || level.Height != height)
                level = new Level(problem, width, height, new byte[width * height]);
            Marshal.Copy(tiles, level.Bytes, 0, level.Bytes.Length);
            double value = metric(Intern(name), level);
            spare = level;
            return value;
        }

        string Intern(IntPtr text)
        {
            Name[] known = names;
            foreach (Name name in known)
                if (name.Matches(text)) return name.Text;
            // Copied, not changed, because other threads may be reading it.
            Array.Resize(ref known, known.Length + 1);
            known[known.Length - 1] = new Name(text);
            names = known;
            return known[known.Length - 1].Text;
        }

        sealed class Name
        {
            readonly byte[] bytes;

            public Name(IntPtr text)
            {
                int length = 0;
                while (Marshal.ReadByte(text, length) != 0) length++;
                bytes = new byte[length + 1];
                Marshal.Copy(text, bytes, 0, length);
                Text = Buffers.Decode(bytes);
            }

            public string Text { get; }

            public bool Matches(IntPtr text)
            {
                for (int i = 0; i < bytes.Length; i++)
                    if (Marshal.ReadByte(text, i) != bytes[i]) return false;
                return true;
            }
        }

        /// <summary>IL2CPP looks for this attribute by name, so Unity's own is not needed.</summary>
        [AttributeUsage(AttributeTargets.Method)]
        sealed class MonoPInvokeCallbackAttribute : Attribute
        {
            public MonoPInvokeCallbackAttribute(Type signature) => Signature = signature;

            public Type Signature { get; }
        }
    }
}
