using System;
using System.Linq;
using Levelsmith.Interop;

namespace Levelsmith
{
    // What a generator that trains against a solver needs. These rewards are the learner's, so only training has them.
    public abstract partial class Agent
    {
        float[] auxiliary;

        /// <summary>
        /// Gives it a value from -1 to 1 for each of <see cref="RoleDefinition.Auxiliary"/>. In training they hold from
        /// the next episode on. With none, training draws them, and inference uses zeros.
        /// </summary>
        public void SetAuxiliary(params float[] values)
        {
            if (values != null && values.Any(value => !(Math.Abs(value) <= 1)))
                throw new ArgumentOutOfRangeException(nameof(values),
                    $"The auxiliary inputs are [{string.Join(", ", values)}]. Give -1 to 1.");
            auxiliary = values == null || values.Length == 0 ? null : values.ToArray();
        }

        /// <summary>
        /// Reports an amount of one of its role's signals, such as one failure of the solver. The ticket's decision, or
        /// else the latest, gets what the auxiliary inputs make it worth.
        /// </summary>
        public void Signal(string signal, float amount, DecisionTicket? ticket = null)
        {
            Status.NotNull(signal, nameof(signal));
            if (FindTaught(ticket, out DecisionTicket found))
                Count(Role.Session.Signal(Seat, signal, amount, found.Number), found);
        }

        /// <summary>
        /// Rewards a decision for how unlike the role's recent transitions this one is. A transition is some measures,
        /// and then the values that name its kinds.
        /// </summary>
        public void RewardVariety(float[] transition, DecisionTicket? ticket = null)
        {
            Status.NotNull(transition, nameof(transition));
            if (FindTaught(ticket, out DecisionTicket found))
                Count(Role.Session.RewardVariety(Seat, transition, found.Number), found);
        }

        /// <summary>
        /// Says how the ghost of <see cref="Actions.WantsGhost"/> fared. If it did not pass, the piece needs momentum,
        /// and its decision is rewarded.
        /// </summary>
        public void ReportGhost(bool hasPassed, DecisionTicket ticket)
        {
            if (Teaches(ticket)) Count(Role.Session.ReportGhost(Seat, hasPassed, ticket.Number), ticket);
        }

        /// <summary>Null if it has been given none.</summary>
        internal float[] AuxiliaryFor(Role role) =>
            auxiliary == null || auxiliary.Length == role.AuxiliaryLength
                ? auxiliary
                : throw new LevelsmithException(LevelsmithError.Argument,
                    $"{this} was given {auxiliary.Length} auxiliary inputs, but the role \"{role.Name}\" " +
                    $"has {role.AuxiliaryLength}. Give one for each.");

        bool FindTaught(DecisionTicket? given, out DecisionTicket ticket)
        {
            bool hasLatest = Seat != null && Seat.HasDecided;
            ticket = given ?? (hasLatest ? Seat.Actions.Ticket : default(DecisionTicket));
            return (given.HasValue || hasLatest) && Teaches(ticket);
        }

        void Count(float reward, DecisionTicket ticket)
        {
            if (ticket.Episode == Episode) EpisodeReward += reward;
        }
    }
}
