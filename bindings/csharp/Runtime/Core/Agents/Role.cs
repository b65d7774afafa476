using System;
using System.Collections.Generic;
using System.Linq;
using System.Text.RegularExpressions;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>One policy, and the agents that play it. Those that are due decide together, in one batch.</summary>
    public sealed class Role
    {
        const int MostValues = 1 << 24;
        static readonly Predicate<Seat> IsVacated = seat => seat.IsVacated;

        readonly List<Seat> seats = new List<Seat>();
        readonly DecisionBatch batch = new DecisionBatch();
        RoleMode mode;
        RoleMode steppingMode;
        RoleLearning learning;
        Policy policy;
        Policy learnt;
        // Agents added within a step sit beyond this, and wait for the next.
        int steppingCount;

        internal Role(RoleDefinition definition, int index, Session session)
        {
            Name = Status.NotNull(definition, nameof(definition)).Name;
            Index = (uint)index;
            Session = session;
            ObservationLength = definition.ObservationLength;
            BranchSizes = definition.Branches?.ToArray() ?? new int[0];
            Branches = Array.AsReadOnly(BranchSizes);
            ContinuousLength = definition.ContinuousLength;
            AuxiliaryLength = definition.Auxiliary?.Count ?? 0;
            HasGhost = !string.IsNullOrWhiteSpace(definition.GhostJson);
            CheckShape();
            Json = "\"" + Name + "\": {\"observations\": " + RoleJson.Observations(definition) +
                ", \"branches\": [" + string.Join(", ", BranchSizes) + "], \"continuous\": " + ContinuousLength +
                ", \"normalise\": " + (definition.Normalise ? "true" : "false") +
                ", \"credit_delay\": " + Status.NotNegative(definition.CreditDelay, nameof(definition.CreditDelay)) +
                ", \"learning\": " + RoleJson.Learning(definition) + "\n" + RoleJson.Adversary(definition) + "}";
        }

        /// <summary>The name in its definition.</summary>
        public string Name { get; }

        /// <summary>The number of values that each agent observes.</summary>
        public int ObservationLength { get; }

        /// <summary>The number of choices in each discrete action.</summary>
        public IReadOnlyList<int> Branches { get; }

        /// <summary>The number of continuous actions.</summary>
        public int ContinuousLength { get; }

        /// <summary>The number of its auxiliary inputs.</summary>
        public int AuxiliaryLength { get; }

        /// <summary>The number of agents that play it.</summary>
        public int AgentCount { get; private set; }

        /// <summary>
        /// Who decides; at first, <see cref="RoleMode.Human"/>. A change counts from the next step, and episodes go on
        /// through it.
        /// </summary>
        public RoleMode Mode
        {
            get => mode;
            set => mode = value >= RoleMode.Human && value <= RoleMode.Infer
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Mode), $"{value} is not a RoleMode.");
        }

        /// <summary>When it learns, while it is in <see cref="RoleMode.Train"/>.</summary>
        public RoleLearning Learning
        {
            get => learning;
            set
            {
                if (value < RoleLearning.Scheduled || value > RoleLearning.Frozen)
                    throw new ArgumentOutOfRangeException(nameof(Learning), $"{value} is not a RoleLearning.");
                learning = value;
                Session.SetLearning(this);
            }
        }

        /// <summary>
        /// What decides in <see cref="RoleMode.Infer"/>; with none, what the role has learnt in this loop. It stays
        /// yours to dispose of.
        /// </summary>
        public Policy Policy
        {
            get => policy;
            set
            {
                if (value == policy) return;
                if (value != null) CheckFit(value);
                policy = value;
                foreach (Seat seat in seats) seat.Forget();
            }
        }

        internal uint Index { get; }

        internal Session Session { get; }

        internal int[] BranchSizes { get; }

        internal string Json { get; }

        internal bool HasGhost { get; }

        /// <summary>Lets an agent play this role. Its first episode begins in the next step.</summary>
        public void Add(Agent agent)
        {
            Session.CheckNotDisposed();
            Role current = Status.NotNull(agent, nameof(agent)).Role;
            if (current == this) return;
            if (current != null)
                throw new InvalidOperationException(
                    $"{agent} already plays the role \"{current.Name}\". Remove it from that first.");
            agent.Seat = new Seat(this, agent);
            seats.Add(agent.Seat);
            AgentCount++;
        }

        /// <summary>
        /// Takes an agent out, if it plays this role. It gets no further callback, and its decisions are still learnt
        /// from.
        /// </summary>
        public void Remove(Agent agent)
        {
            if (Status.NotNull(agent, nameof(agent)).Role != this) return;
            Seat seat = agent.Seat;
            agent.Seat = null;
            AgentCount--;
            seat.CloseEpisode();
            Session.Remove(seat);
        }

        /// <summary>
        /// Reports on its training without waiting. It throws once for each file that could not be written.
        /// </summary>
        public RoleStatistics Poll() => Session.Poll(this);

        /// <summary>The bytes of its model file, for <see cref="Levelsmith.Policy.Load"/>.</summary>
        /// <param name="best">The model with the highest mean return so far, and not the latest.</param>
        public byte[] ExportModel(bool best = false) => Session.Export(this, best);

        internal void BeginStep()
        {
            if (seats.Count != AgentCount) seats.RemoveAll(IsVacated);
            steppingCount = seats.Count;
            if (mode == steppingMode) return;
            steppingMode = mode;
            DropLearnt();
            foreach (Seat seat in seats)
            {
                Session.Remove(seat);
                seat.Forget();
            }
        }

        internal void BeginEpisodes()
        {
            for (int i = 0; i < steppingCount; i++)
                if (!seats[i].IsVacated) seats[i].Agent.BeginStep(seats[i]);
        }

        internal void Observe()
        {
            for (int i = 0; i < steppingCount; i++) seats[i].Agent.Prepare(seats[i], steppingMode);
        }

        internal void Decide()
        {
            batch.Gather(seats);
            if (batch.Count == 0) return;
            if (steppingMode == RoleMode.Train) Session.Decide(this, batch);
            else batch.TakeAuxiliary();
            if (steppingMode == RoleMode.Infer) batch.Infer(ActingPolicy());
            batch.Deliver();
        }

        internal void Act()
        {
            for (int i = 0; i < steppingCount; i++) seats[i].Agent.FinishStep(seats[i]);
        }

        internal void Close()
        {
            foreach (Seat seat in seats) Remove(seat.Agent);
            DropLearnt();
        }

        static string Describe(int observations, IEnumerable<int> branches, int continuous) =>
            $"{observations} observations, branches [{string.Join(", ", branches)}] " +
            $"and {continuous} continuous actions";

        void DropLearnt()
        {
            learnt?.Dispose();
            learnt = null;
        }

        Policy ActingPolicy()
        {
            if (policy == null && learnt == null)
            {
                if (Poll().Decisions == 0)
                    throw new LevelsmithException(LevelsmithError.Unavailable,
                        $"The role \"{Name}\" is set to Infer, but has no model. Give it one, or train it first.");
                learnt = Policy.Load(ExportModel());
            }
            Policy acting = policy ?? learnt;
            if (batch.Masker != null && acting.MaskLength == 0)
                throw new LevelsmithException(LevelsmithError.Model,
                    $"{batch.Masker} forbids a choice, but the model of the role \"{Name}\" takes no masks. " +
                    "Forbid none, or use another model.");
            return acting;
        }

        // The library has tighter limits for training, but a loop that only infers never asks it.
        void CheckShape()
        {
            if (Name == null || !Regex.IsMatch(Name, @"\A[a-z][a-z0-9_]{0,62}\z"))
                throw new LevelsmithException(LevelsmithError.Problem,
                    $"\"{Name}\" cannot name a role. Use up to 63 of a-z, 0-9 and _, starting with a letter.");
            long outputs = ContinuousLength + BranchSizes.Sum(size => (long)size);
            if (ObservationLength < 1 || ContinuousLength < 0 || outputs < 1 || BranchSizes.Any(size => size < 1) ||
                ObservationLength + outputs > MostValues)
                throw new LevelsmithException(LevelsmithError.Problem,
                    $"The role \"{Name}\" has {Describe(ObservationLength, Branches, ContinuousLength)}. " +
                    "It needs at least one observation, one action and one choice in each branch, " +
                    $"and at most {MostValues} values in all.");
        }

        void CheckFit(Policy model)
        {
            bool branchesFit = model.Branches.Count == Branches.Count &&
                model.Branches.Zip(Branches, (theirs, ours) => theirs == 0 || theirs == ours).All(fits => fits);
            int inputs = ObservationLength + AuxiliaryLength;
            if (branchesFit && model.ObservationLength == inputs && model.ContinuousLength == ContinuousLength) return;
            throw new LevelsmithException(LevelsmithError.Model,
                $"The model has {Describe(model.ObservationLength, model.Branches, model.ContinuousLength)}, " +
                $"but the role \"{Name}\" has {Describe(inputs, Branches, ContinuousLength)}. " +
                "Use a model that was trained for this role.");
        }
    }
}
