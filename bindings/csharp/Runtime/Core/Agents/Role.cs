using System;
using System.Collections.Generic;
using System.Linq;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>One policy, and the agents that play it. Those that are due decide together, in one batch.</summary>
    public sealed class Role
    {
        readonly uint index;
        readonly Dictionary<string, byte[]> signalNames = new Dictionary<string, byte[]>();
        RoleMode mode;
        RoleLearning learning;
        Policy policy;

        internal Role(RoleDefinition definition, int index, AgentLoop loop)
        {
            this.index = (uint)index;
            Loop = loop;
            Name = definition.Name;
            ObservationLength = definition.ObservationLength;
            Branches = Array.AsReadOnly(definition.Branches?.ToArray() ?? new int[0]);
            ContinuousLength = definition.ContinuousLength;
            AuxiliaryLength = definition.Auxiliary?.Count ?? 0;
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
            set
            {
                if (value < RoleMode.Human || value > RoleMode.Infer)
                    throw new ArgumentOutOfRangeException(nameof(Mode), $"{value} is not a RoleMode.");
                if (Handle.IsAlive) Handle.Check(Native.lsm_agents_set_mode(Handle.Id, index, (uint)value));
                mode = value;
            }
        }

        /// <summary>When it learns, while it is in <see cref="RoleMode.Train"/>.</summary>
        public RoleLearning Learning
        {
            get => learning;
            set
            {
                if (value < RoleLearning.Scheduled || value > RoleLearning.Frozen)
                    throw new ArgumentOutOfRangeException(nameof(Learning), $"{value} is not a RoleLearning.");
                if (Handle.IsAlive) Handle.Check(Native.lsm_agents_set_learning(Handle.Id, index, (uint)value));
                learning = value;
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
                if (Handle.IsAlive && value != policy)
                    Handle.Check(Native.lsm_agents_set_policy(Handle.Id, index, value?.Handle.Id ?? 0));
                policy = value;
            }
        }

        internal AgentLoop Loop { get; }

        Handle Handle => Loop.Handle;

        /// <summary>Lets an agent play this role. Its first episode begins in the next step.</summary>
        public void Add(Agent agent)
        {
            Role current = Status.NotNull(agent, nameof(agent)).Role;
            if (current == this) return;
            if (current != null)
                throw new InvalidOperationException(
                    $"{agent} already plays the role \"{current.Name}\". Remove it from that first.");
            Handle.Check(Native.lsm_agents_add(Handle.Id, index, out ulong id));
            Loop.Agents.Add(id, agent);
            agent.Join(this, id);
            AgentCount++;
        }

        /// <summary>
        /// Takes an agent out, if it plays this role. It gets no further callback, and its decisions are still learnt
        /// from.
        /// </summary>
        public void Remove(Agent agent)
        {
            if (Status.NotNull(agent, nameof(agent)).Role != this) return;
            agent.Leave();
            Loop.Agents.Remove(agent.Id);
            AgentCount--;
        }

        /// <summary>
        /// Reports on its training without waiting. It throws once for each file that could not be written.
        /// </summary>
        public RoleStatistics Poll()
        {
            LsmRoleStatistics now = default(LsmRoleStatistics);
            now.mean_return = now.mean_length = now.best_return = double.NaN;
            if (Handle.IsAlive)
                Handle.Check(Native.lsm_agents_poll(Handle.Id, index, out now, LsmRoleStatistics.ByteSize));
            return new RoleStatistics(now);
        }

        /// <summary>The bytes of its model file, for <see cref="Levelsmith.Policy.Load"/>.</summary>
        /// <param name="best">The model with the highest mean return so far, and not the latest.</param>
        public byte[] ExportModel(bool best = false) => Buffers.Read((byte[] bytes, ulong capacity, out ulong needed) =>
            Native.lsm_agents_export(Handle.Id, index, best ? 1u : 0u, bytes, capacity, out needed));

        /// <summary>Kept, so that sending a signal makes no garbage.</summary>
        internal byte[] Encode(string signal) => signalNames.TryGetValue(signal, out byte[] encoded)
            ? encoded
            : signalNames[signal] = Buffers.Encode(signal, nameof(signal));
    }
}
