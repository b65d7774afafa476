using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;

namespace Levelsmith.Interop
{
    /// <summary>
    /// Tracks work on the thread pool, because a domain cannot unload while a thread is in native code.
    /// </summary>
    internal static class Background
    {
        static readonly List<CancellationTokenSource> Running = new List<CancellationTokenSource>();

        public static Task<T> Run<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
        {
            int epoch = LevelsmithLibrary.Epoch;
            var result = new TaskCompletionSource<T>();
            ThreadPool.QueueUserWorkItem(_ =>
            {
                // The task ends only once the work is untracked, so that a continuation may shut down.
                try
                {
                    result.SetResult(Track(work, cancellation, epoch));
                }
                catch (OperationCanceledException)
                {
                    result.TrySetCanceled(cancellation);
                }
                catch (Exception error)
                {
                    result.TrySetException(error);
                }
            });
            return result.Task;
        }

        /// <summary>
        /// Cancels all work, waits for it, and runs <paramref name="then"/> before any more can start.
        /// </summary>
        public static void Drain(Action then)
        {
            lock (Running)
            {
                while (Running.Count > 0)
                {
                    Running.ForEach(source => source.Cancel());
                    Monitor.Wait(Running);
                }
                then();
            }
        }

        static T Track<T>(Func<CancellationToken, T> work, CancellationToken cancellation, int epoch)
        {
            using (var source = CancellationTokenSource.CreateLinkedTokenSource(cancellation))
            {
                lock (Running)
                {
                    if (epoch != LevelsmithLibrary.Epoch) throw new OperationCanceledException();
                    Running.Add(source);
                }
                try
                {
                    source.Token.ThrowIfCancellationRequested();
                    T value = work(source.Token);
                    source.Token.ThrowIfCancellationRequested();
                    return value;
                }
                finally
                {
                    lock (Running)
                    {
                        Running.Remove(source);
                        Monitor.PulseAll(Running);
                    }
                }
            }
        }
    }
}
