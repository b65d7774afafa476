using System;

namespace Levelsmith
{
    /// <summary>An agent's latest decision. The next one overwrites it.</summary>
    public sealed class Actions
    {
        internal Actions(int branches, int continuous, int auxiliary)
        {
            Discrete = new int[branches];
            Continuous = new float[continuous];
            Auxiliary = new float[auxiliary];
        }

        /// <summary>The choice in each branch.</summary>
        public int[] Discrete { get; }

        /// <summary>Each continuous action, from -1 to 1.</summary>
        public float[] Continuous { get; }

        /// <summary>The auxiliary inputs that it was decided with, in the role's order.</summary>
        public float[] Auxiliary { get; }

        /// <summary>
        /// Whether the learner asks for a ghost: once the solver has passed this piece, send it over the piece again
        /// from rest, and call <see cref="Agent.ReportGhost"/>.
        /// </summary>
        public bool WantsGhost { get; internal set; }

        /// <summary>False on the steps between two decisions, which repeat the earlier one.</summary>
        public bool IsNew { get; internal set; }

        /// <summary>Names this decision, so that it can be rewarded later.</summary>
        public DecisionTicket Ticket { get; internal set; }

        internal Actions Cleared()
        {
            Array.Clear(Discrete, 0, Discrete.Length);
            Array.Clear(Continuous, 0, Continuous.Length);
            return this;
        }

        internal Actions Repeated()
        {
            IsNew = false;
            return this;
        }
    }
}
