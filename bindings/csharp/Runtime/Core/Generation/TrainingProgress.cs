using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>How a <see cref="TrainingJob"/> is going. Shares are from 0 to 1.</summary>
    public struct TrainingProgress
    {
        readonly LsmProgress native;

        internal TrainingProgress(LsmProgress native) => this.native = native;

        /// <summary>Whether the job has stopped, because it is done or was cancelled.</summary>
        public bool IsFinished => native.is_finished != 0;

        /// <summary>Whether <see cref="TrainingJob.GetGenerator"/> has one to give.</summary>
        public bool HasGenerator => native.has_generator != 0;

        /// <summary>The share of the budget that is spent.</summary>
        public float Done => native.done;

        /// <summary>The decisions so far.</summary>
        public long Steps => (long)native.steps;

        /// <summary>The time so far.</summary>
        public double Seconds => native.seconds;

        /// <summary>The speed of training.</summary>
        public double StepsPerSecond => native.steps_per_second;

        /// <summary>The share of raw attempts that were valid, in the latest trial.</summary>
        public float Success => native.success;

        /// <summary>The share of those that were unlike each other.</summary>
        public float Diversity => native.diversity;

        /// <summary>Success times diversity, for the generator that is kept.</summary>
        public float BestYield => native.best_yield;

        /// <summary>The share of raw attempts with a control set that were valid, in the latest trial.</summary>
        public float Control => native.control;

        /// <summary>The mean reward of an attempt, in the latest trial.</summary>
        public float MeanReward => native.mean_reward;

        /// <summary>Whether fewer than 60% of the latest trial's valid levels were unlike each other.</summary>
        public bool IsCollapsing => native.is_collapsing != 0;

        /// <summary>The generations that evolution has judged.</summary>
        public long Generation => (long)native.generation;

        /// <summary>The highest fitness in the latest generation.</summary>
        public float BestFitness => native.best_fitness;

        /// <summary>The mean fitness in the latest generation.</summary>
        public float MeanFitness => native.mean_fitness;

        /// <summary>The health of the latest update.</summary>
        public UpdateHealth Health =>
            new UpdateHealth(native.entropy, native.divergence, native.clipped_share, native.explained_variance);
    }
}
