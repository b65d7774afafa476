using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>How a role's training is going.</summary>
    public struct RoleStatistics
    {
        readonly LsmRoleStatistics native;

        internal RoleStatistics(LsmRoleStatistics native) => this.native = native;

        /// <summary>The decisions made in training.</summary>
        public long Decisions => (long)native.decisions;

        /// <summary>The episodes finished in training.</summary>
        public long Episodes => (long)native.episodes;

        /// <summary>The times that the policy has changed; in evolution, the generations.</summary>
        public long Updates => (long)native.updates;

        /// <summary>The decisions not learnt from because the worker had fallen behind.</summary>
        public long Dropped => (long)native.dropped;

        /// <summary>An episode's total reward, over the last 100; NaN before the first.</summary>
        public double MeanReturn => native.mean_return;

        /// <summary>An episode's decisions, over the last 100; NaN before the first.</summary>
        public double MeanLength => native.mean_length;

        /// <summary>
        /// The highest <see cref="MeanReturn"/> so far, and NaN before 100 episodes; in evolution, the best fitness.
        /// </summary>
        public double BestReturn => native.best_return;

        /// <summary>Whether it is the role's turn to learn.</summary>
        public bool IsLearning => native.is_learning != 0;

        /// <summary>The health of the latest update.</summary>
        public UpdateHealth Health =>
            new UpdateHealth(native.entropy, native.divergence, native.clipped_share, native.explained_variance);
    }
}
