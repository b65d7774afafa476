using System;
using System.Linq;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// Something that observes, acts and is rewarded. Derive from it, and add it to a <see cref="Levelsmith.Role"/>.
    /// Its callbacks may reward, end, add or remove any agent, including itself.
    /// </summary>
    public abstract class Agent
    {
        uint period = 1, limit;
        float[] auxiliary = { };
        bool isObserving, hasBegun;
        // The latest that the library said, kept from when it leaves a role until an episode begins in another.
        LsmAgentInfo info;
        Observations seen;
        ActionMask mask;
        // Made anew on joining a role, so it also tells one stay from another.
        Actions actions;

        /// <summary>The role that it plays, or null.</summary>
        public Role Role { get; private set; }

        /// <summary>
        /// The steps from one decision to the next. With 0, it decides and acts only after
        /// <see cref="RequestDecision"/>.
        /// </summary>
        public int DecisionPeriod
        {
            get => (int)period;
            set => SetTiming(Status.NotNegative(value, nameof(DecisionPeriod)), limit);
        }

        /// <summary>The steps after which an episode is interrupted; 0 for no limit.</summary>
        public int StepLimit
        {
            get => (int)limit;
            set => SetTiming(period, Status.NotNegative(value, nameof(StepLimit)));
        }

        /// <summary>The steps of the latest episode.</summary>
        public int StepCount => (int)ReadInfo().steps;

        /// <summary>The total reward of the latest episode.</summary>
        public float EpisodeReward => (float)ReadInfo().episode_return;

        /// <summary>Its number in the library's loop.</summary>
        internal ulong Id { get; private set; }

        // Games go on rewarding and removing agents as they quit, after the library has shut down.
        bool IsLive => Role != null && Role.Loop.Handle.IsAlive;

        ulong LoopId => Role.Loop.Handle.Id;

        /// <summary>Names it in messages.</summary>
        public override string ToString() => GetType().Name;

        /// <summary>
        /// Rewards its latest decision. Between an episode's end and the next decision there is none, and this does
        /// nothing.
        /// </summary>
        public void AddReward(float reward) => Reward(reward, null);

        /// <summary>
        /// Rewards an earlier decision, within its role's <see cref="RoleDefinition.CreditDelay"/>. One from before the
        /// agent last joined its role, or the role last changed its mode, teaches nothing.
        /// </summary>
        public void AddReward(float reward, DecisionTicket ticket) => Reward(reward, ticket);

        /// <summary>
        /// Gives it a value from -1 to 1 for each of <see cref="RoleDefinition.Auxiliary"/>. In training they hold from
        /// the next episode on. With none, training draws them, and inference uses zeros.
        /// </summary>
        public void SetAuxiliary(params float[] values)
        {
            if (values != null && values.Any(value => !(Math.Abs(value) <= 1)))
                throw new ArgumentOutOfRangeException(nameof(values),
                    $"The auxiliary inputs are [{string.Join(", ", values)}]. Give -1 to 1.");
            auxiliary = values?.ToArray() ?? new float[0];
        }

        /// <summary>
        /// In training, reports an amount of one of its role's signals, such as one failure of the solver. The ticket's
        /// decision, or else the latest, gets what the auxiliary inputs make it worth.
        /// </summary>
        public void Signal(string signal, float amount, DecisionTicket? ticket = null)
        {
            Status.NotNull(signal, nameof(signal));
            if (CanCredit(ticket, out ulong number))
                Check(Native.lsm_agents_signal(LoopId, Id, Role.Encode(signal), amount, number));
        }

        /// <summary>
        /// In training, rewards a decision for how unlike the role's recent transitions this one is. A transition is
        /// some measures, and then the values that name its kinds.
        /// </summary>
        public void RewardVariety(float[] transition, DecisionTicket? ticket = null)
        {
            ulong length = (ulong)Status.NotNull(transition, nameof(transition)).Length;
            if (CanCredit(ticket, out ulong number))
                Check(Native.lsm_agents_reward_variety(LoopId, Id, transition, length, number));
        }

        /// <summary>
        /// Says how the ghost of <see cref="Actions.WantsGhost"/> fared. If it did not pass, the piece needs momentum,
        /// and its decision is rewarded.
        /// </summary>
        public void ReportGhost(bool hasPassed, DecisionTicket ticket)
        {
            if (CanCredit(ticket, out ulong number))
                Check(Native.lsm_agents_report_ghost(LoopId, Id, hasPassed ? 1u : 0u, number));
        }

        /// <summary>
        /// Ends an episode in which nothing more can be earned. Reward it first. The next step begins another.
        /// </summary>
        public void EndEpisode()
        {
            if (IsLive) Check(Native.lsm_agents_end_episode(LoopId, Id));
        }

        /// <summary>
        /// Stops an episode that could have gone on. In training it observes once more, to estimate the rest.
        /// </summary>
        public void InterruptEpisode()
        {
            if (IsLive && hasBegun && !isObserving && ReadInfo().wants_last_look != 0) Look();
            if (IsLive) Check(Native.lsm_agents_interrupt_episode(LoopId, Id));
        }

        /// <summary>Makes it decide in the next step, whatever its <see cref="DecisionPeriod"/>.</summary>
        public void RequestDecision()
        {
            if (IsLive) Check(Native.lsm_agents_request_decision(LoopId, Id));
            info.is_requested = 1;
        }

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

        internal void Join(Role role, ulong id)
        {
            Role = role;
            Id = id;
            hasBegun = false;
            seen = new Observations(role.ObservationLength);
            mask = new ActionMask(role.Branches.ToArray());
            actions = new Actions(role.Branches.Count, role.ContinuousLength, role.AuxiliaryLength);
            SetTiming(period, limit);
            if (info.is_requested != 0) RequestDecision();
        }

        internal void Leave()
        {
            ReadInfo();
            if (IsLive) Check(Native.lsm_agents_remove(LoopId, Id));
            Role = null;
        }

        internal void Perform(uint task)
        {
            hasBegun = true;
            if (task == Native.LSM_TASK_BEGIN) OnEpisodeBegin();
            else if (task == Native.LSM_TASK_OBSERVE) Look();
            else if (task == Native.LSM_TASK_MASK) PassMask();
            else if (task == Native.LSM_TASK_CHOOSE) Heuristic(actions.Cleared());
            else if (task == Native.LSM_TASK_ACT) Act(ReadActions());
            else if (task == Native.LSM_TASK_REPEAT) Act(actions.Repeated());
        }

        void Look()
        {
            Observations filled = seen;
            filled.Count = 0;
            isObserving = true;
            try
            {
                Observe(filled);
            }
            finally
            {
                isObserving = false;
            }
            if (!IsLive || filled != seen) return;
            Check(Native.lsm_agents_set_auxiliary(LoopId, Id, auxiliary, (ulong)auxiliary.Length));
            Check(Native.lsm_agents_observe(LoopId, Id, seen.Values, (ulong)seen.Count));
        }

        void PassMask()
        {
            mask.AllowAll();
            Mask(mask);
            if (IsLive && mask.ForbidsAny)
                Check(Native.lsm_agents_mask(LoopId, Id, mask.Flags, (ulong)mask.Flags.Length));
        }

        Actions ReadActions()
        {
            Check(Native.lsm_agents_get_action(LoopId, Id, actions.Discrete, (ulong)actions.Discrete.Length,
                actions.Continuous, (ulong)actions.Continuous.Length,
                actions.Auxiliary, (ulong)actions.Auxiliary.Length));
            actions.Ticket = new DecisionTicket { Agent = this, Stay = actions, Number = ReadInfo().ticket };
            actions.WantsGhost = info.wants_ghost != 0;
            actions.IsNew = true;
            return actions;
        }

        LsmAgentInfo ReadInfo()
        {
            if (IsLive && hasBegun) Check(Native.lsm_agents_get_info(LoopId, Id, out info, LsmAgentInfo.ByteSize));
            return info;
        }

        void SetTiming(uint newPeriod, uint newLimit)
        {
            period = newPeriod;
            limit = newLimit;
            if (IsLive) Check(Native.lsm_agents_set_timing(LoopId, Id, period, limit, 0));
        }

        void Reward(float reward, DecisionTicket? ticket)
        {
            if (float.IsNaN(reward) || float.IsInfinity(reward))
                throw new ArgumentException($"The reward is {reward}. Give a finite number.", nameof(reward));
            if (CanCredit(ticket, out ulong number)) Check(Native.lsm_agents_reward(LoopId, Id, reward, number));
        }

        bool CanCredit(DecisionTicket? ticket, out ulong number)
        {
            if (ticket.HasValue && ticket.Value.Agent != this)
                throw new ArgumentException(
                    $"That ticket is not one of {this}'s. Take it from the Actions that Act gets.", nameof(ticket));
            number = ticket?.Number ?? 0;
            return IsLive && (!ticket.HasValue || ticket.Value.Stay == actions);
        }

        // The library knows an agent only by its number.
        void Check(int status)
        {
            try
            {
                Role.Loop.Handle.Check(status);
            }
            catch (LevelsmithException error)
            {
                throw new LevelsmithException(error.Error, error.Message.Replace("the agent", ToString()));
            }
        }
    }
}
