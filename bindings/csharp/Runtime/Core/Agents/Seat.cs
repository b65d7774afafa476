using System;

namespace Levelsmith
{
    /// <summary>One agent's stay in one role. An agent that leaves and comes back gets a new one.</summary>
    internal sealed class Seat
    {
        public readonly Role Role;
        public readonly Agent Agent;
        public readonly Observations Observations;
        public readonly ActionMask Mask;
        public readonly Actions Actions;
        public float[] Memory = new float[0];

        /// <summary>The number by which the learner knows it; 0 until its first decision in training.</summary>
        public ulong LearnerId;
        public bool IsLearnerInEpisode;
        public bool IsInEpisode;
        public bool HasDecided;
        public bool IsDue;
        /// <summary>Keeps a request through a step that is abandoned, since a turn-based game asks only once.</summary>
        public bool IsOwedDecision;
        public long StepsSinceDecision;

        public Seat(Role role, Agent agent)
        {
            Role = role;
            Agent = agent;
            Observations = new Observations(role.ObservationLength);
            Mask = new ActionMask(role.BranchSizes);
            Actions = new Actions(role.BranchSizes.Length, role.ContinuousLength, role.AuxiliaryLength);
        }

        public bool IsVacated => Agent.Seat != this;

        /// <summary>The ticket is 0 outside training.</summary>
        public void RecordDecision(ulong ticket)
        {
            Actions.Ticket = new DecisionTicket(Agent, Agent.Episode, LearnerId, ticket);
            IsLearnerInEpisode = ticket != 0;
            HasDecided = true;
            IsOwedDecision = false;
            StepsSinceDecision = 0;
        }

        public void CloseEpisode()
        {
            IsInEpisode = IsLearnerInEpisode = HasDecided = IsDue = IsOwedDecision = false;
            Forget();
        }

        public void Forget() => Array.Clear(Memory, 0, Memory.Length);
    }
}
