using System;
using System.Collections.Generic;
using System.Linq;
using Levelsmith.Interop;

namespace Levelsmith
{
    /// <summary>
    /// Runs the agents of a simulation that your game owns, and trains them. Use it from one thread at a time.
    /// </summary>
    public sealed class AgentLoop : IDisposable
    {
        readonly List<Role> roles = new List<Role>();
        readonly Session session;
        bool isStepping;

        /// <summary>Makes a role for each definition. Nothing is loaded or written until a role trains.</summary>
        public AgentLoop(IEnumerable<RoleDefinition> definitions, AgentLoopOptions options = null)
        {
            Roles = roles.AsReadOnly();
            session = new Session(Roles, options?.Copy() ?? new AgentLoopOptions());
            foreach (RoleDefinition definition in Status.NotNull(definitions, nameof(definitions)))
            {
                var role = new Role(definition, roles.Count, session);
                if (roles.Any(earlier => earlier.Name == role.Name))
                    throw new LevelsmithException(LevelsmithError.Problem,
                        $"Two roles are named \"{role.Name}\". Rename one.");
                roles.Add(role);
            }
            if (roles.Count == 0)
                throw new LevelsmithException(LevelsmithError.Problem, "There are no roles. Add one.");
        }

        /// <summary>In the order of their definitions.</summary>
        public IReadOnlyList<Role> Roles { get; }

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
            session.CheckNotDisposed();
            if (isStepping)
                throw new InvalidOperationException(
                    "Step was called from an agent's callback. Call it only from the game's own loop.");
            isStepping = true;
            try
            {
                // Each stage is done for every role before the next, so that all agents see the same world.
                foreach (Role role in roles) role.BeginStep();
                foreach (Role role in roles) role.BeginEpisodes();
                foreach (Role role in roles) role.Observe();
                foreach (Role role in roles) role.Decide();
                foreach (Role role in roles) role.Act();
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
            session.CheckNotDisposed();
            session.Save();
        }

        /// <summary>
        /// Removes every agent, saves if there is a folder, and waits for the learner's threads. It throws if saving
        /// fails.
        /// </summary>
        public void Dispose()
        {
            foreach (Role role in roles) role.Close();
            session.Dispose();
        }
    }
}
