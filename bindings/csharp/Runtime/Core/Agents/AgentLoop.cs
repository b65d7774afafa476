using System;
using System.Collections.Generic;
using System.Linq;
using System.Text;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// Runs the agents of a simulation that your game owns, and trains them. Use it from one thread at a time.
    /// </summary>
    public sealed class AgentLoop : IDisposable
    {
        readonly List<Role> roles = new List<Role>();
        bool isStepping;

        /// <summary>Makes a role for each definition. Nothing is loaded or written until a role trains.</summary>
        public AgentLoop(IEnumerable<RoleDefinition> definitions, AgentLoopOptions options = null)
        {
            Roles = roles.AsReadOnly();
            var described = new List<string>();
            foreach (RoleDefinition definition in Status.NotNull(definitions, nameof(definitions)))
            {
                described.Add(RoleJson.Describe(Status.NotNull(definition, nameof(definition))));
                if (roles.Any(earlier => earlier.Name == definition.Name))
                    throw new LevelsmithException(LevelsmithError.Problem,
                        $"Two roles are named \"{definition.Name}\". Rename one.");
                roles.Add(new Role(definition, roles.Count, this));
            }
            Handle = Open(string.Join(",\n", described), options ?? new AgentLoopOptions());
        }

        /// <summary>In the order of their definitions.</summary>
        public IReadOnlyList<Role> Roles { get; }

        internal Handle Handle { get; }

        internal Dictionary<ulong, Agent> Agents { get; } = new Dictionary<ulong, Agent>();

        /// <summary>The role that has this name.</summary>
        public Role this[string name]
        {
            get
            {
                foreach (Role role in roles)
                    if (role.Name == name) return role;
                throw new KeyNotFoundException(
                    $"There is no role \"{name}\". Use one of: {string.Join(", ", roles.Select(role => role.Name))}.");
            }
        }

        /// <summary>
        /// Call this once before each tick of the simulation. Episodes begin, then the agents that are due observe and
        /// decide, then all act. It allocates nothing. A callback's exception abandons the step; the next can go on.
        /// </summary>
        public void Step()
        {
            if (isStepping)
                throw new InvalidOperationException(
                    "Step was called from an agent's callback. Call it only from the game's own loop.");
            isStepping = true;
            try
            {
                Handle.Check(Native.lsm_agents_start_step(Handle.Id));
                // A callback may dispose of the loop.
                while (Handle.IsAlive)
                {
                    Handle.Check(Native.lsm_agents_next_task(Handle.Id, out uint task, out ulong agent));
                    if (task == Native.LSM_TASK_NONE) break;
                    Agents[agent].Perform(task);
                }
            }
            finally
            {
                isStepping = false;
            }
        }

        /// <summary>
        /// Writes the checkpoint and each role's best model to the folder, if any role has trained. That also happens
        /// every 5 seconds.
        /// </summary>
        public void Save()
        {
            // Shutting the library down has saved it already.
            if (Handle.IsAlive || Handle.IsClosed) Handle.Check(Native.lsm_agents_save(Handle.Id));
        }

        /// <summary>
        /// Removes every agent, saves if there is a folder, and waits for the learner's threads. It throws if saving
        /// fails.
        /// </summary>
        public void Dispose()
        {
            foreach (Agent agent in Agents.Values.ToArray()) agent.Role.Remove(agent);
            Handle.DisposeChecked();
        }

        static Handle Open(string roles, AgentLoopOptions options)
        {
            LevelsmithLibrary.Require();
            var native = new LsmSceneOptions
            {
                size = LsmSceneOptions.ByteSize,
                in_step = options.InStep ? 1u : 0u,
                seed = unchecked((ulong)options.Seed),
                threads = Status.NotNegative(options.Threads, nameof(options.Threads)),
                resume = (uint)(options.Resume ? Native.LSM_RESUME_NEW_EPISODES : Native.LSM_RESUME_NO),
            };
            byte[] text = Encoding.UTF8.GetBytes(
                "{\"version\": 1, \"roles\": {" + roles + "}" + RoleJson.Optional("schedule", options.ScheduleJson) + "}");
            Status.Check(Native.lsm_agents_open(text, (ulong)text.Length, (uint)options.Rules, ref native,
                Buffers.EncodeOptional(options.Folder, nameof(options.Folder)), out ulong id));
            return new Handle(id, Native.lsm_agents_free, nameof(AgentLoop));
        }
    }
}
