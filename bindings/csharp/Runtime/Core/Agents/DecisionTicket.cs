namespace Levelsmith
{
    /// <summary>Names one decision of one agent, for <see cref="Agent.AddReward(float, DecisionTicket)"/>.</summary>
    public struct DecisionTicket
    {
        internal DecisionTicket(Agent agent, long episode, ulong learnerId, ulong number)
        {
            Agent = agent;
            Episode = episode;
            LearnerId = learnerId;
            Number = number;
        }

        internal Agent Agent { get; }

        internal long Episode { get; }

        /// <summary>0 if the decision was not made in training.</summary>
        internal ulong LearnerId { get; }

        internal ulong Number { get; }
    }
}
