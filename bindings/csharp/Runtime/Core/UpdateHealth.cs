namespace Levelsmith
{
    /// <summary>The learner's own figures for one update.</summary>
    public struct UpdateHealth
    {
        internal UpdateHealth(float entropy, float divergence, float clippedShare, float explainedVariance)
        {
            Entropy = entropy;
            Divergence = divergence;
            ClippedShare = clippedShare;
            ExplainedVariance = explainedVariance;
        }

        /// <summary>The policy's entropy, in nats.</summary>
        public float Entropy { get; }

        /// <summary>The Kullback-Leibler divergence from the policy before.</summary>
        public float Divergence { get; }

        /// <summary>The share of samples that were clipped.</summary>
        public float ClippedShare { get; }

        /// <summary>The share of variance that the critic foresaw.</summary>
        public float ExplainedVariance { get; }
    }
}
