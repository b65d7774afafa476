using System;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>Trains a generator on the library's own threads. Keep it, poll it, and dispose of it.</summary>
    public sealed class TrainingJob : IDisposable
    {
        readonly Handle handle;

        TrainingJob(Handle handle) => this.handle = handle;

        /// <summary>Starts training, and returns at once.</summary>
        public static TrainingJob Start(Problem problem, TrainingOptions options = null)
        {
            Handle source = Status.NotNull(problem, nameof(problem)).Handle;
            options = options ?? new TrainingOptions();
            LsmTrainOptions native = options.ToNative();
            byte[] path = options.EncodedPath, recipe = options.EncodedRecipe;
            ulong id;
            source.Check(recipe == null
                ? Native.lsm_training_start(source.Id, ref native, path, out id)
                : Native.lsm_training_start_recipe(source.Id, recipe, ref native, path, out id));
            return new TrainingJob(new Handle(id, Native.lsm_training_free, nameof(TrainingJob), source.Host));
        }

        /// <summary>
        /// Reports without waiting, and throws if the job has failed. A problem's host metric is called from here, for
        /// up to 4 ms, and the job waits between polls.
        /// </summary>
        public TrainingProgress Poll()
        {
            handle.Check(Native.lsm_training_poll(handle.Id, out LsmProgress progress, LsmProgress.ByteSize));
            return new TrainingProgress(progress);
        }

        /// <summary>
        /// Trouble that has not stopped the job, such as a checkpoint that could not be written; or null. Each is given
        /// once.
        /// </summary>
        public string TakeWarning() => Buffers.ReadOptional((byte[] text, ulong capacity, out ulong needed) =>
            Native.lsm_training_take_warning(handle.Id, text, capacity, out needed));

        /// <summary>Asks the job to save and stop, and returns at once. Poll until it has finished.</summary>
        public void Cancel() => handle.Check(Native.lsm_training_cancel(handle.Id));

        /// <summary>
        /// Makes a generator from the best policy so far, once <see cref="TrainingProgress.HasGenerator"/>.
        /// </summary>
        public Generator GetGenerator()
        {
            handle.Check(Native.lsm_training_get_generator(handle.Id, out ulong id));
            return new Generator(id, handle.Host);
        }

        /// <summary>Cancels the job if it is running, and waits for its threads. Its generators live on.</summary>
        public void Dispose() => handle.DisposeJob("Call Cancel instead.");
    }
}
