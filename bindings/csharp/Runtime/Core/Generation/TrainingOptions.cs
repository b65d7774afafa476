using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>How to train. The defaults train a generator for a minute on every core, and touch no file.</summary>
    public sealed class TrainingOptions
    {
        /// <summary>
        /// Stop after this long, counting time before a resume. Give this, <see cref="Steps"/> or
        /// <see cref="Generations"/>.
        /// </summary>
        public double Seconds { get; set; }

        /// <summary>Stop after this many decisions. Such a run gives the same weights at any thread count.</summary>
        public long Steps { get; set; }

        /// <summary>Stop after this many generations, with a recipe that evolves.</summary>
        public long Generations { get; set; }

        /// <summary>
        /// Chooses the editor, the network and the learner: a preset's name, the text of a recipe file
        /// (see docs/training.md), or none for the default.
        /// </summary>
        public string Recipe { get; set; }

        /// <summary>On resuming, 0 accepts the checkpoint's seed.</summary>
        public long Seed { get; set; }

        /// <summary>0 for one on each core; a game that is drawing will want fewer.</summary>
        public int Threads { get; set; }

        /// <summary>
        /// Where to keep the best model so far, with a checkpoint beside it. With none, no file is touched.
        /// </summary>
        public string ModelPath { get; set; }

        /// <summary>Go on from the checkpoint beside the model, if there is one.</summary>
        public bool Resume { get; set; }

        internal byte[] EncodedPath => Buffers.EncodeOptional(ModelPath, nameof(ModelPath));

        internal byte[] EncodedRecipe => Buffers.EncodeOptional(Recipe, nameof(Recipe));

        internal LsmTrainOptions ToNative()
        {
            Status.Check(Native.lsm_train_options_init(out LsmTrainOptions native, LsmTrainOptions.ByteSize));
            native.seconds = Seconds;
            native.steps = Status.NotNegative(Steps, nameof(Steps));
            native.generations = Status.NotNegative(Generations, nameof(Generations));
            native.seed = unchecked((ulong)Seed);
            native.threads = Status.NotNegative(Threads, nameof(Threads));
            native.resume = Resume ? 1u : 0u;
            return native;
        }
    }
}
