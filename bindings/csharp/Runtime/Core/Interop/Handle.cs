using System;
using System.Runtime.InteropServices;

namespace Levelsmith.Interop
{
    /// <summary>Owns one of the library's objects.</summary>
    internal sealed class Handle : SafeHandle
    {
        // An id has 64 bits even where a pointer has 32, so the base class holds only a marker.
        readonly ulong id;
        readonly Func<ulong, int> free;
        readonly string owner;
        readonly int epoch = LevelsmithLibrary.Epoch;
        int freeStatus;

        public Handle(ulong id, Func<ulong, int> free, string owner, MetricHost host = null)
            : base(IntPtr.Zero, true)
        {
            this.id = id;
            this.free = free;
            this.owner = owner;
            Host = host;
            SetHandle(new IntPtr(id == 0 ? 0 : 1));
        }

        /// <summary>Held so that the callback outlives every object that can call it.</summary>
        public MetricHost Host { get; }

        public override bool IsInvalid => handle == IntPtr.Zero;

        public bool IsAlive => !IsClosed && epoch == LevelsmithLibrary.Epoch;

        /// <summary>Ids are never reused, so a call that races with disposal only gets an error.</summary>
        public ulong Id
        {
            get
            {
                if (IsAlive) return id;
                throw new ObjectDisposedException(owner, IsClosed
                    ? $"This {owner} has been disposed. Make a new one."
                    : $"This {owner} was made before the library shut down. Make a new one.");
            }
        }

        /// <summary>Throws if a call failed. Wrapping the call keeps the finaliser away until it returns.</summary>
        public void Check(int status)
        {
            GC.KeepAlive(this);
            Status.Check(status);
        }

        /// <summary>Frees the object, and throws if work that it does on the way out fails.</summary>
        public void DisposeChecked()
        {
            bool wasAlive = IsAlive;
            Dispose();
            if (wasAlive) Status.Check(freeStatus);
        }

        /// <summary>Frees a job, which waits for its threads.</summary>
        public void DisposeJob(string cure)
        {
            // It would wait for workers that are waiting for this very answer.
            if (Host != null && MetricHost.IsMeasuring)
                throw new InvalidOperationException(
                    "A host metric cannot dispose of a job that has host metrics. " + cure);
            Dispose();
        }

        protected override bool ReleaseHandle()
        {
            if (epoch == LevelsmithLibrary.Epoch) freeStatus = free(id);
            return true;
        }
    }
}
