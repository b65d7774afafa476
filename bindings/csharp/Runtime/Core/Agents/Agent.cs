using System;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// Something that observes, acts and is rewarded. Derive from it, and add it to a <see cref="Levelsmith.Role"/>.
    /// Its callbacks may reward, end, add or remove any agent, including itself.
    /// </summary>
    public abstract partial class Agent
    {
        int decisionPeriod = 1;
        int stepLimit;
        bool isRequested;
        bool isObserving;

        /// <summary>The role that it plays, or null.</summary>
        public Role Role => Seat?.Role;

        /// <summary>
        /// The steps from one decision to the next. With 0, it decides and acts only after
        /// <see cref="RequestDecision"/>.
        /// </summary>
        public int DecisionPeriod
        {
            get => decisionPeriod;
            set => decisionPeriod = (int)Status.NotNegative(value, nameof(DecisionPeriod));
        }

        /// <summary>The steps after which an episode is interrupted; 0 for no limit.</summary>
        public int StepLimit
        {
            get => stepLimit;
            set => stepLimit = (int)Status.NotNegative(value, nameof(StepLimit));
        }

        /// <summary>The steps of the latest episode.</summary>
        public int StepCount { get; private set; }

        /// <summary>The total reward of the latest episode.</summary>
        public float EpisodeReward { get; private set; }

        /// <summary>Null unless it plays a role.</summary>
        internal Seat Seat { get; set; }

        /// <summary>Counts its episodes, so that a ticket can tell whether it is from this one.</summary>
        internal long Episode { get; private set; }

        /// <summary>Names it in messages.</summary>
        public override string ToString() => GetType().Name;

        /// <summary>
        /// Rewards its latest decision. Between an episode's end and the next decision there is none, and this does
        /// nothing.
        /// </summary>
        public void AddReward(float reward)
        {
            CheckFinite(reward);
            if (Seat == null || !Seat.HasDecided) return;
            if (Seat.IsLearnerInEpisode) Role.Session.Reward(Seat, reward, 0);
            EpisodeReward += reward;
        }

        /// <summary>
        /// Rewards an earlier decision, within its role's <see cref="RoleDefinition.CreditDelay"/>. One from before the
        /// agent last joined its role, or the role last changed its mode, teaches nothing.
        /// </summary>
        public void AddReward(float reward, DecisionTicket ticket)
        {
            CheckFinite(reward);
            if (Teaches(ticket)) Role.Session.Reward(Seat, reward, ticket.Number);
            if (ticket.Episode == Episode) EpisodeReward += reward;
        }

        /// <summary>
        /// Ends an episode in which nothing more can be earned. Reward it first. The next step begins another.
        /// </summary>
        public void EndEpisode()
        {
            Seat seat = Seat;
            if (seat == null) return;
            if (seat.IsLearnerInEpisode) seat.Role.Session.End(seat);
            seat.CloseEpisode();
        }

        /// <summary>
        /// Stops an episode that could have gone on. In training it observes once more, to estimate the rest.
        /// </summary>
        public void InterruptEpisode()
        {
            Seat seat = Seat;
            if (seat == null) return;
            bool hasLooked = seat.IsLearnerInEpisode && !isObserving && Look(seat);
            if (seat.IsLearnerInEpisode) seat.Role.Session.Interrupt(seat, hasLooked);
            seat.CloseEpisode();
        }

        /// <summary>Makes it decide in the next step, whatever its <see cref="DecisionPeriod"/>.</summary>
        public void RequestDecision() => isRequested = true;

        /// <summary>
        /// Resets the agent and its surroundings. It is called within a step, before the first observation.
        /// </summary>
        protected virtual void OnEpisodeBegin() { }

        /// <summary>
        /// Adds what it sees: exactly its role's <see cref="RoleDefinition.ObservationLength"/> values.
        /// </summary>
        protected abstract void Observe(Observations observations);

        /// <summary>Forbids the choices that it cannot make now.</summary>
        protected virtual void Mask(ActionMask mask) { }

        /// <summary>Carries out a decision. It is called on every step, also on those between decisions.</summary>
        protected abstract void Act(Actions actions);

        /// <summary>
        /// Decides in <see cref="RoleMode.Human"/>, from input or a script. The actions start at zero.
        /// </summary>
        protected virtual void Heuristic(Actions actions) { }

        // Any callback can end the episode or remove the agent, so the seat is checked again after each.
        internal void BeginStep(Seat seat)
        {
            if (seat.IsInEpisode && stepLimit > 0 && StepCount >= stepLimit) InterruptEpisode();
            if (Seat != seat || seat.IsInEpisode) return;
            Episode++;
            StepCount = 0;
            EpisodeReward = 0;
            seat.IsInEpisode = true;
            try
            {
                OnEpisodeBegin();
            }
            catch
            {
                // Or the next step would play on in a world that is half reset.
                seat.CloseEpisode();
                throw;
            }
        }

        internal void Prepare(Seat seat, RoleMode mode)
        {
            seat.IsDue = false;
            bool isPeriodOver = decisionPeriod > 0 && (!seat.HasDecided || seat.StepsSinceDecision >= decisionPeriod);
            if (!seat.IsInEpisode || !(isRequested || seat.IsOwedDecision || isPeriodOver)) return;
            isRequested = false;
            seat.IsOwedDecision = true;
            if (!Look(seat)) return;
            seat.Mask.AllowAll();
            Mask(seat.Mask);
            if (mode == RoleMode.Human && seat.IsInEpisode)
            {
                seat.Actions.Clear();
                Heuristic(seat.Actions);
            }
            seat.IsDue = seat.IsInEpisode;
        }

        internal void FinishStep(Seat seat)
        {
            if (!seat.IsInEpisode) return;
            StepCount++;
            seat.Actions.IsNew = seat.StepsSinceDecision++ == 0;
            if (seat.HasDecided && (seat.Actions.IsNew || decisionPeriod > 0)) Act(seat.Actions);
        }

        bool Teaches(DecisionTicket ticket)
        {
            if (ticket.Agent != this)
                throw new ArgumentException(
                    $"That ticket is not one of {this}'s. Take it from the Actions that Act gets.", nameof(ticket));
            return ticket.LearnerId != 0 && ticket.LearnerId == Seat?.LearnerId && Role.Session.IsOpen;
        }

        static void CheckFinite(float reward)
        {
            if (float.IsNaN(reward) || float.IsInfinity(reward))
                throw new ArgumentException($"The reward is {reward}. Give a finite number.", nameof(reward));
        }

        /// <summary>False if the episode did not last through it.</summary>
        bool Look(Seat seat)
        {
            Observations seen = seat.Observations;
            seen.Count = 0;
            isObserving = true;
            try
            {
                Observe(seen);
            }
            finally
            {
                isObserving = false;
            }
            if (seat.IsInEpisode && seen.Count != seen.Values.Length)
                throw new LevelsmithException(LevelsmithError.Argument,
                    $"{this} observed {seen.Count} values, but the role \"{seat.Role.Name}\" " +
                    $"has an observation length of {seen.Values.Length}. Change one to match the other.");
            return seat.IsInEpisode;
        }
    }
}
