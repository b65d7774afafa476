using System;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>How a <see cref="GameTrainingJob"/> is going. Shares are from 0 to 1.</summary>
    public struct GameTrainingProgress
    {
        readonly LsmGameProgress native;

        internal GameTrainingProgress(LsmGameProgress native) => this.native = native;

        /// <summary>Whether the job has stopped, because it is done or was cancelled.</summary>
        public bool IsFinished => native.is_finished != 0;

        /// <summary>The share of the budget that is spent.</summary>
        public float Done => native.done;

        /// <summary>The decisions so far.</summary>
        public long Steps => (long)native.steps;

        /// <summary>The time so far.</summary>
        public double Seconds => native.seconds;

        /// <summary>
        /// The share of recent games that the solver finished; for a track, at a difficulty of 0.5. NaN at first.
        /// </summary>
        public float Success => native.success;
    }

    /// <summary>
    /// Trains for a built-in game on the library's own threads: a solver for "dungeon", a generator and a solver for a
    /// track, and a generator for any other. Keep it, poll it, and dispose of it.
    /// </summary>
    public sealed class GameTrainingJob : IDisposable
    {
        readonly Handle handle;

        GameTrainingJob(ulong id) => handle = new Handle(id, Native.lsm_game_training_free, nameof(GameTrainingJob));

        /// <summary>Starts training, and returns at once. With no budget, a solver's recipe gives its steps.</summary>
        public static GameTrainingJob Start(string game, TrainingOptions options = null)
        {
            LevelsmithLibrary.Require();
            options = options ?? new TrainingOptions();
            LsmTrainOptions native = options.ToNative();
            Status.Check(Native.lsm_game_training_start(
                Buffers.Encode(game, nameof(game)), options.EncodedRecipe, ref native, options.EncodedPath,
                out ulong id));
            return new GameTrainingJob(id);
        }

        /// <summary>Reports without waiting, and throws if the job has failed.</summary>
        public GameTrainingProgress Poll()
        {
            handle.Check(
                Native.lsm_game_training_poll(handle.Id, out LsmGameProgress progress, LsmGameProgress.ByteSize));
            return new GameTrainingProgress(progress);
        }

        /// <inheritdoc cref="TrainingJob.TakeWarning"/>
        public string TakeWarning() => Buffers.ReadOptional((byte[] text, ulong capacity, out ulong needed) =>
            Native.lsm_game_training_take_warning(handle.Id, text, capacity, out needed));

        /// <summary>Asks the job to save and stop, and returns at once. Poll until it has finished.</summary>
        public void Cancel() => handle.Check(Native.lsm_game_training_cancel(handle.Id));

        /// <summary>The finished job's generator as a model file, or null if it trained a solver alone.</summary>
        public byte[] ExportGenerator() => Export(ofSolver: 0);

        /// <summary>The finished job's solver as a model file, or null if the game has none.</summary>
        public byte[] ExportSolver() => Export(ofSolver: 1);

        /// <summary>Cancels the job if it is running, and waits for its threads.</summary>
        public void Dispose() => handle.Dispose();

        byte[] Export(uint ofSolver)
        {
            byte[] model = Buffers.Read((byte[] bytes, ulong capacity, out ulong needed) =>
                Native.lsm_game_training_get_model(handle.Id, ofSolver, bytes, capacity, out needed));
            return model.Length == 0 ? null : model;
        }
    }
}
